"""The settings that `plain` is known to be right for. Any other closes the short way.

A new field of one of these records may bring a new rule. Until it is listed here, every order goes
the long way, where that rule is.
"""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, Final

from ...listing import Listing
from ...port import Port
from ...rulebook import Rulebook
from ...settings import Settings
from ...terms import PLAIN, Attributes

# For each record: the fields that `plain` allows for, and then those that no plain order meets.
REVIEWED: Final[Mapping[Any, tuple[str, str]]] = {
    Port: (
        "kind number self_match max_shares max_notional",
        "firm slid cancel_post_only_for_away_quote cancel_post_only_for_own_quote trade_now "
        "midpoint_trade_now market_maker self_match_scope self_match_group organisation affiliate "
        "reprice_late_cross_orders",
    ),
    Settings: (
        "rulebook early_close price_bands limit_order_protection",
        "seed sub_dollar_take_fee_ppm sub_dollar_rebate_ppm index_close options_rules "
        "route_timer_ns order_price_protection market_order_spread trade_range "
        "trade_range_pause_ns trade_range_pauses valid_width defined_range",
    ),
    Listing: (
        "symbol locate round_lot previous_close tier short_sale_test ipo_price",
        "etp nasdaq_listed",
    ),
    Rulebook: (
        "round_lots bands_double_at_open tier_2_bands_double",
        "melo_holding_ns melo_ioc melo_continuous_book one_trade_now self_match_beyond_firm "
        "market_maker_peg_offset early_opening_indicator_ns on_open_cancels_end_ns "
        "loo_entry_ends_ns etp_thresholds halt_collars luld_closing_limits",
    ),
}


def attributes_taken(reviewed: Mapping[Any, tuple[str, str]]) -> Attributes:
    """The object that an order must have to go the short way: `PLAIN`, or one that none has."""
    for record, names in reviewed.items():
        if {field.name for field in fields(record)} != set(" ".join(names).split()):
            return Attributes()
    return PLAIN


SHORT_WAY: Final = attributes_taken(REVIEWED)
