"""Every order is accounted for: the clients' own ledgers, against the exchange's counts."""

from tests.soak.findings import require, same


def check_client(name, result):
    require(not result.errors, f"{name}: {'; '.join(result.errors)}")
    sent, orders = result.operations, result.orders
    require(sent.sent, f"{name} sent nothing")
    same(f"{name}'s operations", sent.sent, sent.answered + sent.overtaken)
    same(f"{name}'s orders", orders.entered, orders.filled + orders.cancelled)


async def check_exchange(server, results):
    """Gives the shares that were traded."""
    orders = [result.orders for result in results.values()]
    events = await server.metrics("order_events_total")
    same("accepted orders", sum(one.entered + one.replaced for one in orders), events["accepted"])
    same("open orders", 0, sum((await server.metrics("open_orders")).values()))
    positions = await server.control.positions()
    executed = sum(one.shares_executed for one in orders)
    same("shares bought, twice", executed, 2 * sum(one.bought for one in positions))
    same("shares sold, twice", executed, 2 * sum(one.sold for one in positions))
    return executed // 2
