"""Every difference between the rules of late 2019 and today's, in one table."""

from dataclasses import dataclass
from typing import Final, final

from .prices import DOLLAR
from .times import MILLISECOND, parse_time


@final
@dataclass(frozen=True)
class Rulebook:
    round_lots: tuple[tuple[int, int], ...]  # (previous close above which, shares), dearest first.
    melo_holding_ns: int
    melo_ioc: bool
    melo_continuous_book: bool
    one_trade_now: bool  # One attribute answers both displayed and Midpoint Peg Post-Only orders.
    self_match_beyond_firm: bool
    market_maker_peg_offset: bool
    early_opening_indicator_ns: int  # Zero if there is none.
    on_open_cancels_end_ns: int
    loo_entry_ends_ns: int
    etp_thresholds: bool
    bands_double_at_open: bool
    tier_2_bands_double: bool
    halt_collars: bool  # News halts and circuit breakers reopen inside collars, as pauses do.
    luld_closing_limits: bool  # The LULD Closing Cross has price limits, rather than extensions.


RULEBOOKS: Final = {
    "2019": Rulebook(
        round_lots=(),
        melo_holding_ns=500 * MILLISECOND,
        melo_ioc=False,
        melo_continuous_book=False,
        one_trade_now=False,
        self_match_beyond_firm=False,
        market_maker_peg_offset=True,
        early_opening_indicator_ns=0,
        on_open_cancels_end_ns=parse_time("09:28:00"),
        loo_entry_ends_ns=parse_time("09:28:00"),
        etp_thresholds=False,
        bands_double_at_open=True,
        tier_2_bands_double=True,
        halt_collars=False,
        luld_closing_limits=False,
    ),
    "current": Rulebook(
        round_lots=((10_000 * DOLLAR, 1), (1000 * DOLLAR, 10), (250 * DOLLAR, 40)),
        melo_holding_ns=10 * MILLISECOND,
        melo_ioc=True,
        melo_continuous_book=True,
        one_trade_now=True,
        self_match_beyond_firm=True,
        market_maker_peg_offset=False,
        early_opening_indicator_ns=parse_time("09:25:00"),
        on_open_cancels_end_ns=parse_time("09:25:00"),
        loo_entry_ends_ns=parse_time("09:29:30"),
        etp_thresholds=True,
        bands_double_at_open=False,
        tier_2_bands_double=False,
        halt_collars=True,
        luld_closing_limits=True,
    ),
}


def round_lot(rulebook: Rulebook, previous_close: int) -> int:
    return next((shares for above, shares in rulebook.round_lots if previous_close > above), 100)
