"""The order entry checklist."""

from decimal import Decimal

from bellcross.clients import reports
from bellcross.clients.control import Control

from .examiner import Failed, Step
from .market import ACCOUNT
from .order_entry import LOW_BID, OrderEntry
from .requests import dollars
from .session_steps import OPENING_STEPS, RECOVERY_STEPS

_CENT = Decimal("0.01")
_HIGH_OFFER = Decimal("12.50")
_THREE_ORDERS = {"A": 100, "B": 200, "C": 400}  # Each choice among them has its own total.

NOT_APPLICABLE = {
    ("rash", "replace"): "RASH has no replace",
    ("options_fix", "break"): "options FIX does not report a broken trade",
}


async def _enter(it: OrderEntry) -> None:
    await it.enter("A", 100, LOW_BID)
    await it.enter("B", 200, _HIGH_OFFER, "sell")


async def _cross(it: OrderEntry) -> None:
    market = it.market
    price, shares = market.next_price(), it.examiner.random.randrange(101, 500)
    token = await it.accepted(await it.ask_order("A", 1000, price, cross=True))
    it.check_rests(token)
    market.order("sell", shares, price, "tif=opg" if market.for_options else "loo")
    market.open()
    await it.report(reports.Executed, token)
    await it.examiner.until(
        lambda: it.reports_of(reports.Canceled, token),
        "the cancel of what the cross left: is the order for the cross only?",
    )
    it.ask_to_await("canceled")
    await it.follow_up("position", shares)


async def _filled_twice(it: OrderEntry) -> list[reports.Executed]:
    it.market.open()
    price = it.market.next_price()
    token = await it.enter("A", 1000, price)
    return [await it.fill(token, shares, price) for shares in it.two_fills()]


async def _partial_fill(it: OrderEntry) -> None:
    fills = await _filled_twice(it)
    it.ask_to_await("executed", 2)
    await it.follow_up("open", 1000 - sum(fill.shares for fill in fills))


async def _replace(it: OrderEntry) -> None:
    it.market.open()
    price, (before, after) = it.market.next_price(), it.two_fills()
    await it.fill(await it.enter("A", 1000, price), before, price)
    it.ask_to_await("executed")
    price += _CENT
    text = f"Replace order A, so that 600 {it.market.unit} are open at {price}."
    request = await it.change("replace", "A", text, open=600, price=str(price))
    if (request.shares, request.price) != (600 + before, price):
        raise Failed(
            f"expected a replace for {600 + before} at {price}, since its size includes the"
            f" {before} executed, but it is for {request.shares} at {dollars(request.price)}"
        )
    await it.report(reports.Replaced, request.token)
    await it.fill(request.token, after, price)
    it.ask_to_await("executed", 2)
    await it.follow_up("open", 600 - after)


async def _enter_three(it: OrderEntry) -> tuple[str, str]:
    """Has three orders entered. Returns the name and the token of one, by chance."""
    it.market.open()
    tokens = {name: await it.enter(name, size, LOW_BID) for name, size in _THREE_ORDERS.items()}
    return it.examiner.random.choice(list(tokens.items()))


async def _follow_up_without(it: OrderEntry, name: str) -> None:
    await it.follow_up("open", sum(_THREE_ORDERS.values()) - _THREE_ORDERS[name])


async def _cancel(it: OrderEntry) -> None:
    name, token = await _enter_three(it)
    request = await it.change("cancel", name, f"Cancel order {name}.")
    if request.shares:
        raise Failed(f"the cancel leaves {request.shares} open: its size is what remains, so 0")
    await it.report(reports.Canceled, token)
    await _follow_up_without(it, name)


async def _reject(it: OrderEntry) -> None:
    it.market.open()
    rejected = it.examiner.random.choice(list(_THREE_ORDERS))
    for name, shares in _THREE_ORDERS.items():
        if name != rejected:
            await it.enter(name, shares, LOW_BID)
            continue
        it.market.play(f"fault reject account={ACCOUNT} times=1")
        try:
            await it.report(reports.Rejected, await it.ask_order(name, shares, LOW_BID))
        finally:
            it.market.play("fault clear")
    await _follow_up_without(it, rejected)


async def _unsolicited_cancel(it: OrderEntry) -> None:
    name, token = await _enter_three(it)
    it.market.play(f"cancel {Control.order_id(ACCOUNT, token)} reason=supervisory")
    await it.report(reports.Canceled, token)
    it.ask_to_await("canceled")
    await _follow_up_without(it, name)


async def _break(it: OrderEntry) -> None:
    broken, kept = it.examiner.random.sample(await _filled_twice(it), 2)
    it.market.play(f"break {broken.match_number}")
    it.ask_to_await("broken")
    await it.follow_up("position", kept.shares)


async def _halt(it: OrderEntry) -> None:
    market = it.market
    market.open()
    limit = market.next_price()
    market.play("halt")
    try:
        token = await it.enter("A", 500, limit)
        # The larger side sets the price of the cross, so the client pays less than its limit.
        seller = market.order("sell", 900, limit - it.examiner.random.randrange(1, 9) * _CENT)
    finally:
        market.play("resume")
    market.play(f"cancel {seller}")
    fill = await it.report(reports.Executed, token)
    it.ask_to_await("executed")
    await it.follow_up("position", 500, fill.price)


STEPS = [
    *OPENING_STEPS,
    Step("enter", "Enter a buy and a sell", _enter),
    Step("cross", "Trade in the Opening Cross", _cross),
    Step("partial-fill", "Count partial fills", _partial_fill),
    Step("replace", "Replace an order that is partly filled", _replace),
    Step("cancel", "Cancel an order", _cancel),
    Step("reject", "Notice a rejected order", _reject),
    Step("unsolicited-cancel", "Notice a cancel by the exchange", _unsolicited_cancel),
    Step("break", "Undo a broken trade", _break),
    Step("halt", "Enter an order in a halt, and trade as it ends", _halt),
    *RECOVERY_STEPS,
]
