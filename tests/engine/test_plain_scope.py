"""No rule can be added to the long way without a decision about the short way.

When one of these fails, make `plain.py` decline the orders that the new rule may concern, or
satisfy yourself that it concerns no plain order. Only then change the table that the failure names.
"""

import ast
from dataclasses import make_dataclass
from pathlib import Path

import pytest

from bellcross.exchange import engine
from bellcross.exchange.engine.equities.entry.plain_scope import (
    REVIEWED,
    SHORT_WAY,
    attributes_taken,
)
from bellcross.exchange.engine.terms import PLAIN

# Each function whose work the short way does or skips, and the branches that it allows for.
RESTATED = {
    "engine": {"enter": 4, "cancel": 6},
    "lifecycle": {"acknowledge": 1, "fill": 0, "_spend": 1, "remove": 1, "cancel": 4},
    "instrument": {"report_accepted": 0, "take_off": 6},
    "prices": {"on_tick": 1, "tick_at": 1},
    "equities/stock": {"place": 4, "shrink": 3, "resize": 4, "forget": 3, "publish_delete": 0},
    "equities/entry/admission": {
        "refusal": 10,
        "after_its_hours": 1,
        "_limit_order_protection": 13,
    },
    "equities/entry/validation": {"check": 10, "_check_size": 8, "_check_limit": 9, "is_ioc": 1},
    "equities/entry/new_order": {"enter": 6, "activate": 2, "go_to_book": 2},
    "equities/entry/pricing": {"work_out": 19},
    "equities/entry/arrival": {
        "arrive": 2,
        "_meet_book": 6,
        "_take": 15,
        "_price_by_what_it_takes": 15,
        "_adopt": 2,
        "_why_not_post": 7,
        "_rest": 3,
        "post": 12,
    },
    "equities/entry/amend": {"cancel": 3},
    "equities/matching/matching": {"sweep": 16, "_price": 3, "_trade": 8, "added_by": 4},
    "equities/matching/trade_price": {"against": 8},
    "equities/matching/self_match": {"setting": 1},
    "equities/matching/completion": {"run_to_completion": 8, "_has_dependents": 5, "_run": 12},
}
# All else that those functions call, by why the short way is right about it.
STEPS = {
    "it does the same": """
        plain.enter plain.cancel stocks.get stock.side market.next_serial market.next_match
        market.reports arrival.BookEntry arrival.bbo_weight book.add book.first book.following
        book.reduce feed.added feed.deleted feed.executed reports.accepted reports.cancelled
        reports.executed last_sale.record validation.on_tick instrument.forget
        instrument.publish_delete instrument.resize instrument.shrink stock.take_off
        engine.run_to_completion
    """,
    "it only computes": """
        side.better side.beyond side.reaches side.one_tick_worse pricing.Prices prices.differ_from
        pegs.is_midpoint validation.has_discretion cutoffs.for_a_cross instrument.min matching.min
        completion.len completion.Watchdog watchdog.count stock.dependents own.meets_contra
    """,
    "it takes no attribute, and one order type": """
        admission._check_peg validation._check_matrix validation._check_route validation._check_type
        validation._check_values validation._conform pricing._peg pricing._extend_reach
        pricing._post_only pricing._midpoint_post_only arrival.set_collar arrival.park reserve.post
        melo.enter supplemental.enter routing.begin inside.open_price new_order.partial
        stock.set_timer expiries.pop wheel.cancel matching._wanted matching.midpoint depleted.append
    """,
    "it takes orders in Market Hours alone, and none in a halt": """
        admission._check_moment admission.ends_at_close cutoffs.admit new_order.hold order.track
    """,
    "it declines an order that may be refused or repriced": """
        lifecycle.reject prices.move_to short_sale.permitted pricing._respect_away_quote
        matching.tradable arrival._announce arrival._take_again arrival._index_for_quotes
        trade_now.watch
    """,
    "it leaves hidden orders and self-match prevention to the long way": """
        feed.hidden_trade matching._pass_over short_sale.tested_bid trade_price.working_price
        trade_price.is_locked trade_price._behind_those_it_let_rest trade_now.answer
        self_match.is_own self_match.prevent
    """,
    "it replaces nothing, and cancels only the whole of an untracked order": """
        feed.replaced stock.publish_pending_delete instrument.publish_reduction order.entries
        amend._refuse cutoffs.locked_in stock.untrack melos.shrunk pending.setdefault
        lifecycle.PendingChange instrument.cancel_deferred amend.is_operators
    """,
    "it runs to completion after a trade, a new quote, or a change for discretion or M-ELOs": """
        inside.requote inside.publish bands.update bands.watch_limit_state completion._replenish
        depleted.popleft review.is_due review.run review.move_next
        discretion.exercise melo.match supplemental.update_price returned.pop
        lifecycle.apply_pending_change routing.proceed routing.route_again
    """,
}


def function(path, name):
    tree = ast.parse((Path(engine.__file__).parent / f"{path}.py").read_text())
    [found] = [one for one in ast.walk(tree) if getattr(one, "name", "") == name]
    return found


def branches(tree):
    tests = [one for one in ast.walk(tree) if isinstance(one, ast.If | ast.IfExp | ast.While)]
    chains = [one.values for one in ast.walk(tree) if isinstance(one, ast.BoolOp)]
    return len(tests) + sum(len(chain) - 1 for chain in chains)


def calls(path, tree):
    """Each as its last two names, of which the first may be the calling module's."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            name = ast.unparse(node.func).replace("(order)", "").removeprefix("self.")
            yield ".".join([Path(path).name, *name.split(".")][-2:])


def test_every_setting_has_been_reviewed():
    assert SHORT_WAY is PLAIN, "a record's fields are not those in plain_scope.REVIEWED"


def test_a_new_field_closes_the_short_way():
    grown = make_dataclass("Grown", ["old", "new"])
    assert attributes_taken({**REVIEWED, grown: ("old", "")}) is not PLAIN
    assert attributes_taken({**REVIEWED, grown: ("old", "new")}) is PLAIN


@pytest.mark.parametrize("path", RESTATED)
def test_the_long_way_has_no_branch_that_the_short_way_overlooks(path):
    found = {name: branches(function(path, name)) for name in RESTATED[path]}
    assert found == RESTATED[path], "review plain.py, and then RESTATED"


def test_the_long_way_takes_no_step_that_the_short_way_overlooks():
    restated = [(path, name) for path, names in RESTATED.items() for name in names]
    called = {call for path, name in restated for call in calls(path, function(path, name))}
    called -= {f"{Path(path).name}.{name}" for path, name in restated}
    assert called == set(" ".join(STEPS.values()).split()), "review plain.py, and then STEPS"
