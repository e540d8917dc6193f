"""Reads the ITCH messages about a stock as a whole: its listing, halts and auctions."""

from bellcross.protocol import itch50

from ...engine.events import ActionReason, Direction, Indicator, TradingState
from ...engine.listing import Listing
from ...feeds import itch_codes as codes
from ..recording import Player

_STATES = {letter: state for state, letter in codes.STATES.items()}
# A replay leaves the operator's codes blank, as the journals of such replays have them.
_REASONS = {
    code: reason
    for code, reason in codes.REASONS_BY_CODE.items()
    if reason < ActionReason.NEWS_RELEASED
}
_TESTS = {letter: test for test, letter in codes.SHORT_SALE_TESTS.items()}
_DIRECTIONS = {letter: direction for direction, letter in codes.DIRECTIONS.items()}
_CROSSES = {letter: cross for cross, letter in codes.CROSSES.items()}
_NASDAQ_TIERS = ("Q", "G", "S")
_UNUSED = b"LNKO"


def stock_offset(kind: int) -> int:
    """Returns where a type of message has its Stock field, or zero if it has none."""
    layout = itch50.codec.layouts.get(bytes([kind]))
    return layout.offset("stock") if layout and "stock" in layout.fixed else 0


class Notices:
    def __init__(self, player: Player) -> None:
        self._player = player
        self._halts: dict[str, set[type]] = {}  # The kinds of message that hold each symbol.

    def play(self, data: bytes) -> None:
        if data[0] in _UNUSED:
            return
        player, m = self._player, itch50.decode(data)
        if isinstance(m, itch50.Noii) and m.cross_type in _CROSSES:
            indicator = Indicator(
                _CROSSES[m.cross_type], m.paired_shares, m.imbalance_shares,
                _DIRECTIONS.get(m.imbalance_direction, Direction.INSUFFICIENT),
                m.current_reference_price, m.near_price, m.far_price,
            )  # fmt: skip
            player.imbalance(m.timestamp, m.stock, indicator)
        elif isinstance(m, itch50.CrossTrade) and m.cross_type in _CROSSES:
            player.crossed(m.timestamp, m.stock, _CROSSES[m.cross_type], m.shares, m.cross_price)
        elif isinstance(m, itch50.StockDirectory):
            listing = Listing(
                m.stock, tier=2 if m.luld_tier == "2" else 1, round_lot=m.round_lot_size,
                etp=m.etp_flag == "Y", nasdaq_listed=m.market_category in _NASDAQ_TIERS,
            )  # fmt: skip
            player.listed(m.timestamp, listing)
        elif isinstance(m, itch50.RegShoRestriction) and m.action in _TESTS:
            player.short_sale_test(m.timestamp, m.stock, _TESTS[m.action])
        elif isinstance(m, itch50.LuldAuctionCollar):
            prices = m.reference_price, m.upper_collar, m.lower_collar
            player.collar(m.timestamp, m.stock, *prices, m.extension)
        elif isinstance(m, itch50.StockTradingAction):
            state = _STATES.get(m.trading_state, TradingState.HALTED)
            reason = _REASONS.get(m.reason, ActionReason.NONE)
            self._hold(m.timestamp, m.stock, type(m), state, reason)
        elif isinstance(m, itch50.OperationalHalt) and m.market_code == "Q":
            state = TradingState.TRADING if m.action == "T" else TradingState.HALTED
            self._hold(m.timestamp, m.stock, type(m), state, ActionReason.NONE)

    def _hold(
        self, time_ns: int, symbol: str, kind: type, state: TradingState, reason: ActionReason
    ) -> None:
        """Sets or lifts a regulatory or an operational halt. Trading needs both lifted."""
        before, held = self._halts.pop(symbol, set()), state is not TradingState.TRADING
        after = before | {kind} if held else before - {kind}
        if after:
            self._halts[symbol] = after
        if held:
            self._player.halted(time_ns, symbol, state, reason)
        elif before and not after:
            self._player.resumed(time_ns, symbol)
