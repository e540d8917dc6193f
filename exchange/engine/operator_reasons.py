"""The reasons for which the exchange's operator can cancel an order. No rule gives them."""

from typing import Final

from .cause import Cause, Reason

_CAUSES: Final = {
    "supervisory": Cause.SUPERVISORY,
    "regulatory": Cause.REGULATORY,
    "system": Cause.SYSTEM,
    "timeout": Cause.TIMEOUT,
    "disconnect": Cause.DISCONNECT,
    "ioc": Cause.IMMEDIATE_OR_CANCEL,
    "self-match": Cause.SELF_MATCH,
    "cross-leftover": Cause.CROSS_LEFTOVER,
    "collar": Cause.COLLAR,
    "halted": Cause.HALTED_AT_OPEN,
    "open-protection": Cause.OPEN_PROTECTION,
    "after-close": Cause.AFTER_CLOSE,
    "post-only-away": Cause.POST_ONLY_AWAY,
    "post-only-displayed": Cause.POST_ONLY_DISPLAYED,
}
BY_NAME: Final = {
    name: Reason(name, cause, "", "the exchange cancelled it") for name, cause in _CAUSES.items()
}


def is_operators(reason: Reason) -> bool:
    return BY_NAME.get(reason.name) is reason
