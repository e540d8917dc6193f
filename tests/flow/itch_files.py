"""Small ITCH files, written message by message."""

from bellcross.exchange.flow.formats.recorded_file import play_file
from bellcross.exchange.flow.recording import Reading
from bellcross.exchange.flow.verify.summary import as_json
from bellcross.exchange.flow.verify.verifier import Verifier
from bellcross.protocol import itch50

HEADER = (1, 0, 36_000 * 10**9)
TEN = 100_000


def add(reference, side="B", shares=100, price=TEN, stock="ZVZZT"):
    return itch50.AddOrder(*HEADER, reference, side, shares, stock, price)


def execute(reference, shares=100):
    return itch50.OrderExecuted(*HEADER, reference, shares, 1)


def execute_at(reference, shares, price, printable):
    return itch50.OrderExecutedWithPrice(*HEADER, reference, shares, 1, printable, price)


def reduce(reference, shares):
    return itch50.OrderCancel(*HEADER, reference, shares)


def delete(reference):
    return itch50.OrderDelete(*HEADER, reference)


def replace(reference, new_reference, shares=100, price=TEN):
    return itch50.OrderReplace(*HEADER, reference, new_reference, shares, price)


def trading_action(state):
    return itch50.StockTradingAction(*HEADER, "ZVZZT", state, " ", "")


def operational_halt(action, market="Q"):
    return itch50.OperationalHalt(*HEADER, "ZVZZT", market, action)


def framed(*messages):
    records = [each if isinstance(each, bytes) else itch50.encode(each) for each in messages]
    return b"".join(len(record).to_bytes(2) + record for record in records)


def unframed(content, skip=0):
    """`skip` is 1 for Soup packets, which have a type of their own."""
    messages, at = [], 0
    while at < len(content):
        end = at + 2 + int.from_bytes(content[at : at + 2])
        messages.append(itch50.decode(content[at + 2 + skip : end]))
        at = end
    return messages


def verify_file(path, symbols=()):
    reading = Reading(symbols)
    verifier = Verifier(reading)
    play_file(path, verifier, reading)
    return as_json(reading, verifier.verdict())


def notable(found):
    """The findings that are not zero or empty, with each mismatch as (message, order, ahead)."""
    mismatches = [(each["message"], each["order"], each["ahead"]) for each in found["mismatches"]]
    return {key: value for key, value in {**found, "mismatches": mismatches}.items() if value}
