"""ContraBroker (375) names an away venue by its market identifier code."""

from typing import Final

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
