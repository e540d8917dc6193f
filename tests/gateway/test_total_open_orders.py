"""`limits.total-open-orders`, which all accounts and protocols share."""

import pytest

from bellcross.exchange.config.file import load_config
from bellcross.exchange.gateway.limits import AccountLimits
from bellcross.protocol import otto, ouch42
from tests.gateway.fix import text
from tests.gateway.harness import FixTrader, enter42, enter50, enter_rash, kinds, replace42
from tests.gateway.options import harness as options


def test_every_protocol_counts_and_is_refused():
    market = options.Market("[limits]\ntotal-open-orders = 7\n")
    binary = [
        (market.ouch42(), lambda n: enter42(str(n))),
        (market.ouch50(), enter50),
        (market.rash(), lambda n: enter_rash(str(n))),
        (market.otto(), lambda n: options.new(str(n))),
    ]
    fix = [(FixTrader(market, name, "A"), text.order) for name in ("flite", "fix")]
    fix.append((market.fix(), options.order))

    def enter_all(number):
        letters = "".join(kinds(trader.send(order(number))) for trader, order in binary)
        return letters + "".join(trader.send(order(number))[0][150] for trader, order in fix)

    assert enter_all(1) == "AAAb000"
    assert enter_all(2) == "JJJj888"
    assert kinds(binary[0][0].send(replace42("1", "new"))) == "U"
    binary[3][0].send(otto.CancelOrder("", "1"))
    assert enter_all(3) == "AJJj888"
    binary[0][0].send(ouch42.CancelOrder("3", 0), enter42("sell", "S", 200))  # It fills two.
    assert kinds(binary[1][0].read() + binary[2][0].read()) == "EE"
    assert enter_all(4)[:5] == "AAAj8"


@pytest.mark.parametrize(
    ("variables", "total"),
    [
        ({}, 2_500_000),
        ({"BELLCROSS_LIMITS_OPEN_ORDERS": "9000000"}, 9_000_000),
        ({"BELLCROSS_LIMITS_TOTAL_OPEN_ORDERS": "5"}, 5),
    ],
)
def test_the_default_leaves_one_account_its_own_limit(variables, total):
    limits = load_config("ci", variables).limits
    shared = AccountLimits(limits.open_orders, limits.total_open_orders, limits.messages)
    assert shared.total_open_orders == total
