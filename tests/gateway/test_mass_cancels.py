"""Mass cancels on seeded days, against a plain list of the open orders."""

from random import Random

import pytest

from bellcross.protocol import otto, ouch50
from bellcross.protocol.appendage import Tag
from tests.gateway.fix import text
from tests.gateway.harness import TEN, Market, enter50, replace50
from tests.gateway.options import harness as options

STEPS = range(1, 400)
pytestmark = pytest.mark.parametrize("seed", range(3))


def take(resting, **wanted):
    """Removes the orders that match, and gives their names. An empty value matches all."""
    names = [
        name
        for name, order in resting.items()
        if all(not value or order[key] == value for key, value in wanted.items())
    ]
    for name in names:
        del resting[name]
    return names


def test_ouch50(seed):
    random, trader, resting = Random(seed), Market().ouch50(), {}
    pick = random.choice
    for number in STEPS:
        terms = {"firm": pick(["AAAA", "BBBB"]), "symbol": pick(["ZVZZT", "AAPL"])}
        terms |= {"side": pick("BSTE"), "group": pick([0, 1, 2])}
        old, action = pick([*resting] or [0]), random.random()
        if action < 0.6 or not old:
            tags = {Tag.FIRM: terms["firm"], Tag.GROUP_ID: terms["group"]}
            terms["price"] = TEN + 100 * (terms["side"] != "B")
            more = {"symbol": terms["symbol"], "options": tags}
            trader.send(enter50(number, terms["side"], price=terms["price"], **more))
            resting[number] = terms
        elif action < 0.7:
            resting[number] = resting.pop(old)
            trader.send(replace50(old, number, price=resting[number]["price"]))
        elif action < 0.85 and resting[old]["side"] != "B":
            resting[old]["side"] = pick("STE")
            trader.send(ouch50.ModifyOrder(old, resting[old]["side"], 100))
        elif number > 50:
            terms |= {key: "" for key in ("symbol", "side") if random.random() < 0.3}
            tags = {Tag.SIDE: terms["side"] or " ", Tag.GROUP_ID: terms["group"]}
            told = trader.send(ouch50.MassCancel(number, terms["firm"], terms["symbol"], tags))
            assert [one.user_ref_num for one in told[1:]] == take(resting, **terms)


def test_inet_fix(seed):
    random, trader, resting = Random(seed), Market().fix(), {}
    pick = random.choice
    for name in map(str, STEPS):
        terms = {109: pick(["AAAA", "BBBB"]), 55: pick(["ZVZZT", "AAPL"]), 54: pick("12")}
        terms |= {20107: pick(["", "1", "2"]), 1: pick(["", "x", "y"])}
        old, action = pick([*resting] or [""]), random.random()
        if action < 0.7 or not old:
            resting[name] = terms | {44: 9 + int(terms[54]), 38: 1000}
            trader.send(text.order(name, spelled(resting[name])))
        elif action < 0.85:
            resting[name] = resting.pop(old)
            resting[name][38] += pick([-1, 1])
            trader.send(text.change(old, name, spelled(resting[name])))
        elif int(name) > 50:
            terms |= {tag: "" for tag in (55, 54) if random.random() < 0.3} | {1: pick("xy")}
            told = trader.send(text.join(f"35=PQ|11={name}|22202=1|{spelled(terms)}"))
            expected = [
                one
                for one, order in resting.items()
                if all(value in ("", order[tag]) for tag, value in terms.items() if tag != 1)
                and order[1] in ("", terms[1])
            ]
            assert [one[11] for one in told[1:]] == expected
            resting = {one: order for one, order in resting.items() if one not in expected}


def spelled(terms):
    return "|".join(f"{tag}={value}" for tag, value in terms.items())


def test_options_ports(seed):
    random, market, resting = Random(seed), options.Market(), {}
    ports, purger, pick = [market.otto(name) for name in "ABC"], market.fix(), random.choice
    for name in map(str, STEPS):
        port, firm, series = pick(ports), pick(["AAAA", "BBBB"]), pick([1, 2])
        action, root = random.random(), ["", "XYZ", "ABC"][series]
        if action < 0.85 or int(name) < 50:
            port.send(options.new(name, firm=firm, instrument_id=series))
            resting[name] = {"port": port, "firm": firm, "series": series}
        elif action < 0.95:
            scope = pick([("F", 0, 0, ""), ("I", 0, series, ""), ("P", series, 0, "")])
            told = port.send(otto.MassCancel(firm, name, "O", *scope))
            expected = take(resting, port=port, firm=firm, series=scope[0] != "F" and series)
            assert [one.cl_ord_id for one in told[:-1]] == expected
        else:
            purger.send(f"35=q|56=NSDQ|11={name}|311={root}|530=2|109={firm}")
            for each in ports:
                expected = take(resting, port=each, firm=firm, series=series)
                assert [one.cl_ord_id for one in each.read()] == expected
