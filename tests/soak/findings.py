"""How a check fails. Unlike `assert`, it cannot be optimised away."""


class Finding(Exception):
    pass


def require(holds, otherwise):
    if not holds:
        raise Finding(otherwise)


def same(what, ours, theirs):
    require(ours == theirs, f"{what}: {ours:,} by one count, and {theirs:,} by the other")
