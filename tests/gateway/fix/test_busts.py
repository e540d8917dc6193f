"""Trade breaks."""

from bellcross.clients import FixClient, reports, to_wire
from bellcross.exchange.engine.trade_break import BreakReason, BrokenFill
from tests.clients.test_orders import until
from tests.gateway.fix.text import cancel, change, check, order
from tests.gateway.harness import enter42


def broken(fill, reason):
    match = int(fill[17].partition("-")[2])
    return BrokenFill(match, int(fill[32]), to_wire(fill[31]), reason, 0, int(fill[34]))


def test_a_bust_names_the_fill_and_corrects_the_totals_of_the_chain(market, protocol):
    trader, other = getattr(market, protocol)(), market.ouch42()

    def bust(fill):
        trader.account.broken(market.now, broken(fill, BreakReason.CONSENT))
        market.core.flush()
        return trader.read()

    trader.send(order("a", "38=1000|109=WXYZ"))
    fills = []
    for old, new, price in ("a", "b", "10.01"), ("b", "c", "10.02"), ("c", "d", "10.03"):
        other.send(enter42(new, "S"))
        fills.append(trader.send(change(old, new, f"38=1000|44={price}"))[0])
    about = "35=8|20=1|37=1|11=d|32=100|109=WXYZ|58=C"
    live = "39=1|38=900|14=200|151=700|6=10.0150"
    check(bust(fills[0]), f"{about}|19={fills[0][17]}|31=10.00|{live}")
    check(trader.send(cancel("d", "e")), "150=4|14=200|6=10.0150")
    check(bust(fills[2]), f"{about}|19={fills[2][17]}|31=10.02|39=4|14=100|151=0|6=10.01")
    check(bust(fills[1]), f"{about}|19={fills[1][17]}|39=4|14=0|151=0|6=0")


async def test_the_client_hears_of_it_and_still_sizes_a_replace(serve, protocol):
    exchange, dialect = await serve(), "inet" if protocol == "fix" else protocol
    async with FixClient.connect(exchange.addresses[protocol], dialect=dialect) as client:
        bid = await client.buy("ZVZZT", 500, "10")
        await client.sell("ZVZZT", 100, "10")
        while (fill := await until(client, reports.Executed)).order is not bid:
            pass
        account = exchange.core.accounts[protocol, "BOT"]
        account.broken(exchange.core.engine.now_ns, broken(fill.raw.tags, BreakReason.ERRONEOUS))
        exchange.driver.flush()
        report = await until(client, reports.TradeBroken)
        assert (report.order, report.match_number, report.code) == (bid, fill.match_number, "E")
        await bid.replace(price="9.99")
        assert bid.open == 400
