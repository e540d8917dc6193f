"""The plain flow as real clients send it: many symbols, tokens in no order, and mixed terms."""

from random import Random
from string import ascii_uppercase, digits

from bellcross.protocol import ouch42
from benchmarks.flow import ADD, CANCEL, Flow, Operation
from benchmarks.measure import Plan

SYMBOLS = [f"S{number:02d}" for number in range(40)]


class VariedFlow:
    """Each symbol has a flow of its own, and the next operation is of any of them."""

    def __init__(self, plan: Plan) -> None:
        random = Random(plan.seed)
        each = max(plan.operations // len(SYMBOLS), 1)
        flows = [Flow(Plan(each, seed=random.getrandbits(32)), resting=200) for _ in SYMBOLS]
        self.books = [book for book in range(len(SYMBOLS)) for _ in range(each)]
        random.shuffle(self.books)
        self.operations: list[Operation] = []
        names: list[list[int]] = [[] for _ in flows]  # In the whole, by the name in each flow.
        for book in self.books:
            operation = flows[book].operations[len(names[book])]
            names[book].append(len(self.operations))
            self.operations.append(operation._replace(name=names[book][operation.name]))
        self.tokens = ["".join(random.choices(ascii_uppercase + digits, k=14)) for _ in self.books]
        self.messages = [
            _message(random, operation, SYMBOLS[book], self.tokens[operation.name])
            for book, operation in zip(self.books, self.operations, strict=True)
        ]


def _message(random: Random, operation: Operation, symbol: str, token: str) -> ouch42.Inbound:
    """Draws terms that leave the order's place in the book as it is, so liquibook can follow."""
    kind, _, buy, shares, price = operation
    if kind == CANCEL:
        return ouch42.CancelOrder(token, 0)
    lifetime = random.choice([ouch42.MARKET_HOURS, ouch42.SYSTEM_HOURS])
    return ouch42.EnterOrder(
        token, "B" if buy else random.choice("SSTE"), shares, symbol, price,
        lifetime if kind == ADD else ouch42.IMMEDIATE_OR_CANCEL,
        random.choice(["", "BNCH", "ABCD"]), random.choice("YYYYYYYA"), random.choice("APR"),
        "N", 0, "N",
    )  # fmt: skip
