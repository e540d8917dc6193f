"""A Nasdaq that runs on your laptop. These are the names that a bot and its tests import.

Each is loaded on first use, so that the command and pytest start quickly.

PYTEST_DONT_REWRITE, or pytest would warn when a program imports this before `pytest.main()`.
"""

__all__ = [
    "AsyncControl",
    "Book",
    "BookBuilder",
    "ClientError",
    "Control",
    "ControlError",
    "Disconnected",
    "DropCopy",
    "ExpectationFailed",
    "Feed",
    "FixClient",
    "GapError",
    "Level",
    "LoginError",
    "NoAnswer",
    "Order",
    "OrderClient",
    "OrderClosed",
    "OrderRejected",
    "OttoClient",
    "OuchClient",
    "ProtocolError",
    "RashClient",
    "RestingOrder",
    "Terms",
    "Trade",
    "Unsupported",
    "from_wire",
    "reports",
    "to_wire",
]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .clients import *
    from .clients.control import *
else:

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'bellcross' has no attribute {name!r}")
        from . import clients

        if name in clients.__all__:
            return getattr(clients, name)
        from .clients import control

        return getattr(control, name)

    def __dir__():
        return sorted({*globals(), *__all__})
