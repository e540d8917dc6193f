"""Buys 100 shares of AAPL from `bellcross serve`, and prints what the exchange says.

python -m bellcross.clients.examples.first_bot [HOST:PORT]
"""

import asyncio
import sys

from bellcross import ClientError, OuchClient, reports


async def main(address: str = "127.0.0.1:15000") -> None:
    async with OuchClient.connect(address, "FIRST") as client:
        # AAPL closed at 200.00. The limit is the most to pay: a fill is at the best offer.
        order = await client.buy("AAPL", 100, "208.00", tif="system-day")
        left = 100
        hint = "still waiting: does the exchange's clock run, and is AAPL offered?"
        asyncio.get_running_loop().call_later(15, lambda: print(hint, file=sys.stderr))
        async for report in client.reports():
            match report:
                case reports.Accepted(symbol, side, shares, price):
                    print(f"accepted: {side} {shares} {symbol}, limit {price}")
                case reports.Executed(shares, price):
                    print(f"executed: {shares} at {price}")
                    left -= shares
                case reports.Canceled(shares, reason):
                    print(f"canceled: {shares}, {reason}")
                    left -= shares
            if not left:
                break
        if order.filled:
            print(f"bought {order.filled} at an average of {order.average_price}")


if __name__ == "__main__":
    try:
        asyncio.run(main(*sys.argv[1:2]))
    except (ClientError, ValueError) as error:  # A bad address or login is a ValueError.
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        pass
