"""What a cross would do now. The cross itself and the indicator both ask here."""

from ...events import ActionReason
from ...prices import CENT, DOLLAR, MAX_PRICE, round_down, round_up
from ...side import BUY
from ...terms import Cross
from ..market_state.auction_state import Halt
from ..stock import Stock
from . import allocation, ladder
from .interest import best_price, gather
from .outcome import Candidate, Interest, Outcome


def calculate(stock: Stock, cross: Cross, fills: bool = True) -> Outcome:
    """Works out a cross. Without `fills`, it allocates only where the price depends on that."""
    return _work_out(stock, cross, fills, True, 0)


def preview(stock: Stock, cross: Cross) -> Outcome:
    """The price, shares and imbalance alone, from no more of the book than they depend on."""
    return _work_out(stock, cross, False, False, 0)


def outline(stock: Stock, cross: Cross, at_least: int) -> Outcome:
    """A `preview` that reads at least so many entries of each side, and so has more candidates."""
    outcome = _work_out(stock, cross, False, False, at_least)
    # A halt's limits can move the price deep into the book, where its imbalance counts all shares.
    return calculate(stock, cross, False) if stock.halt is not None and outcome.high else outcome


def _work_out(stock: Stock, cross: Cross, fills: bool, whole_book: bool, at_least: int) -> Outcome:
    halted = stock.halt
    if halted is None:
        anchor, low, high = _threshold_range(stock, cross)
    else:
        anchor = halt_anchor(stock)
        limited = cross is Cross.CLOSING and stock.market.rulebook.luld_closing_limits
        low, high = _closing_limits(halted) if limited else (0, 0)
    # With no anchor, the furthest orders give one.
    outcome = gather(stock, cross, whole_book or not anchor, at_least)
    outcome.candidates = ladder.candidates(
        outcome.buys, outcome.sells, [low, anchor, high], one_group=halted is not None
    )
    winner = _choose(outcome, outcome.candidates, anchor)
    if winner is not None and high and not low <= winner.price <= high:
        outcome.low, outcome.high = low, high
        winner = _choose(outcome, ladder.within(outcome.candidates, low, high), anchor)
    if winner is not None:
        outcome.shares, outcome.imbalance = winner.volume, winner.imbalance
    outcome.market_left = market_left(outcome.buys, outcome.sells, outcome.shares)
    if winner is not None and winner.volume:
        outcome.chosen = outcome.price = winner.price
        if fills or outcome.any_deemed:
            allocation.allocate(outcome)
        if outcome.any_deemed:
            outcome.price = allocation.adjusted_price(outcome)
    return outcome


def market_left(buys: list[Interest], sells: list[Interest], shares: int) -> int:
    return max(_market_shares(buys) - shares, 0) or -max(_market_shares(sells) - shares, 0)


def _market_shares(interests: list[Interest]) -> int:
    return sum([interest.shares for interest in interests if interest.market])


def _choose(outcome: Outcome, found: list[Candidate], anchor: int) -> Candidate | None:
    if not found:
        return None
    winner, outcome.step = ladder.choose(found, anchor or middle(found[0].price, found[-1].price))
    return winner


def _threshold_range(stock: Stock, cross: Cross) -> tuple[int, int, int]:
    """Rules 4752(d)(2)(E) and 4754(b)(2)(E): the midpoint, and the lowest and highest price."""
    bid, offer = quote(stock)
    anchor = middle(bid, offer)
    if not anchor:
        return 0, 0, 0
    margin = max(50 * CENT, anchor * _threshold_percent(stock, cross, anchor) // 100)
    return anchor, round_up(max(bid - margin, 1)), round_down(min(offer + margin, MAX_PRICE))


def _closing_limits(halted: Halt) -> tuple[int, int]:
    """Rule 4754(b)(6): a margin beyond the band that was hit, or beyond an extension's collar."""
    collar = halted.upper if halted.pressed is BUY else halted.lower
    edge = collar if halted.extensions else halted.reference
    margin = max(DOLLAR, edge // 10) if edge > DOLLAR else 50 * CENT
    if halted.pressed is BUY:
        return max(halted.lower, 1), round_down(min(edge + margin, MAX_PRICE))
    return round_up(max(edge - margin, 1)), halted.upper


def _threshold_percent(stock: Stock, cross: Cross, price: int) -> int:
    if not (stock.listing.etp and stock.market.rulebook.etp_thresholds):
        return 10
    return 3 if cross is Cross.CLOSING and price > 50 * DOLLAR else 5


def quote(stock: Stock) -> tuple[int, int]:
    """The lower and upper of the best prices, or the last price for both if a side is missing."""
    bid, offer = best_price(stock, stock.buy), best_price(stock, stock.sell)
    if not bid or not offer:
        return stock.reference_price, stock.reference_price
    return min(bid, offer), max(bid, offer)


def middle(low: int, high: int) -> int:
    return (low + high + 1) // 2


def halt_anchor(stock: Stock) -> int:
    """Rule 4753(b)(2)(D): the offering price, the last trade in Market Hours, or the close."""
    if stock.halt is not None and stock.halt.reason is ActionReason.IPO_NOT_YET_TRADING:
        return stock.listing.ipo_price
    return stock.last_sale if stock.traded_in_market_hours else stock.listing.previous_close
