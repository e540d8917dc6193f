"""RASH messages spelled out from the specification's tables, without our layouts."""

NOW = "36000000"


def order(token, side="B", shares=100, price=100_000, reference=None, **changes):
    """The fields that Enter Order and Accepted share. Accepted adds a reference."""
    f = {
        "stock": "ZVZZT", "tif": 99999, "firm": "", "display": "Y", "minimum": 0, "floor": 0,
        "peg": "N", "offset": 0, "discretion": 0, "discretion_peg": "N", "discretion_offset": 0,
        "capacity": "A", "random": 0, "route": "INET", "customer": "desk 7, seat 2",
    }  # fmt: skip
    assert changes.keys() <= f.keys()
    f |= changes
    text = f"{token:14}{side}{shares:06}{f['stock']:8}{price:010}{f['tif']:05}{f['firm']:4}"
    text += f["display"] + ("" if reference is None else f"{reference:09}")
    text += f"{f['minimum']:06}{f['floor']:06}{f['peg']}{f['offset']:+011}{f['discretion']:010}"
    text += f"{f['discretion_peg']}{f['discretion_offset']:+011}{f['capacity']}{f['random']:06}"
    return text + f"{f['route']:4}{f['customer']:32}"


def enter(*fields, cross="", tail="", **changes):
    """`cross` is the ISO Eligibility and the Cross Type."""
    return f"{'Q' if cross else 'O'}{order(*fields, **changes)}{cross}{tail}".encode()


def cancel(token, shares=0):
    return f"X{token:14}{shares:06}".encode()


def accepted(reference, *fields, cross="", now=NOW, firm="IJKL", **changes):
    body = order(*fields, reference=reference, firm=firm, **changes)
    return f"{now}{'R' if cross else 'A'}{body}{cross}".encode()


def executed(token, shares, price, flag, match, now=NOW):
    return f"{now}E{token:14}{shares:06}{price:010}{flag}{match:09}".encode()


def canceled(token, shares, reason, now=NOW):
    return f"{now}C{token:14}{shares:06}{reason}".encode()


def rejected(token, reason):
    return f"{NOW}J{token:14}{reason}".encode()
