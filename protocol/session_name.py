"""Names for rolled sessions, which tell them from another day's: BELLCRR001 and so on.

A rolled session holds the same messages as the one before, under the same numbers.
"""

import re

__all__ = ["ROLLED", "follows", "rolled"]

ROLLED = b"the session is rolled"  # The text of a Debug packet, just before End of Session.


def _parts(name: str) -> tuple[str, int]:
    found = re.fullmatch("(.{0,6})R([0-9]{3})", name)
    return (found[1], int(found[2])) if found else (name[:6], 0)


def rolled(name: str, rolls: int) -> str:
    stem, number = _parts(name)
    return f"{stem}R{(number + rolls) % 1000:03}" if rolls else name


def follows(earlier: str, later: str) -> bool:
    (stem, number), (later_stem, later_number) = _parts(earlier), _parts(later)
    return stem == later_stem and number < later_number
