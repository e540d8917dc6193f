"""How a fill names an away venue: in ContraBroker (375), and for some in its liquidity flag."""

from typing import Final

ROUTED_FLAGS: Final = {"BX": ord("B"), "PSX": ord("P")}
OFF_EXCHANGE_MIDPOINT: Final = ord("w")

_CODES: Final = {
    "AMEX": "XASE",
    "ARCA": "ARCX",
    "BX": "XBOS",
    "BYX": "BATY",
    "BZX": "BATS",
    "CHX": "XCHI",
    "IEX": "IEXG",
    "MIAX": "EPRL",
    "NSX": "XCIS",
    "NYSE": "XNYS",
    "PSX": "XPSX",
}


def contra_broker(venue: str) -> str:
    return _CODES.get(venue, venue)
