"""What a cross would do now. The cross itself and the indicator both ask here."""

from exchange.engine.equities.crosses import allocation, ladder
from exchange.engine.equities.crosses.interest import best_price, gather
from exchange.engine.equities.crosses.outcome import Candidate, Interest, Outcome
from exchange.engine.equities.stock import Stock
from exchange.engine.events import ActionReason
from exchange.engine.prices import CENT, DOLLAR, MAX_PRICE, round_down, round_up
from exchange.engine.terms import Cross


def calculate(stock: Stock, cross: Cross, fills: bool = True) -> Outcome:
    """Without `fills`, shares are allocated only where the price depends on it."""
    outcome = gather(stock, cross)
    if stock.halt is None:
        winner = _within_threshold(stock, outcome)
    else:
        anchor = halt_anchor(stock)
        outcome.candidates = ladder.candidates(
            outcome.buys, outcome.sells, [anchor], one_group=True
        )
        winner = _choose(outcome, outcome.candidates, anchor)
    if winner is not None:
        outcome.imbalance = winner.imbalance
    if winner is not None and winner.volume:
        outcome.shares, outcome.chosen, outcome.price = winner.volume, winner.price, winner.price
        if fills or any(one.deemed for one in outcome.buys + outcome.sells):
            allocation.allocate(outcome)
            outcome.price = allocation.adjusted_price(outcome)
    outcome.market_left = market_left(outcome.buys, outcome.sells, outcome.shares)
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


def _within_threshold(stock: Stock, outcome: Outcome) -> Candidate | None:
    """Rules 4752(d)(2)(E) and 4754(b)(2)(E): a price too far from the quote is chosen again."""
    bid, offer = quote(stock)
    anchor = middle(bid, offer)
    margin = max(50 * CENT, anchor * _threshold_percent(stock, outcome.cross, anchor) // 100)
    low = round_up(max(bid - margin, 1)) if anchor else 0
    high = round_down(min(offer + margin, MAX_PRICE)) if anchor else 0
    outcome.candidates = ladder.candidates(outcome.buys, outcome.sells, [low, anchor, high])
    winner = _choose(outcome, outcome.candidates, anchor)
    if winner is None or not anchor or low <= winner.price <= high:
        return winner
    outcome.low, outcome.high = low, high
    return _choose(outcome, ladder.within(outcome.candidates, low, high), anchor)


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
