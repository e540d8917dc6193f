"""The errors that the clients raise, besides ValueError and TypeError for a bad argument."""

__all__ = ["ClientError", "Disconnected", "NoAnswer", "OrderClosed", "OrderRejected", "Unsupported"]


class ClientError(Exception):
    """The base of the clients' own errors."""


class Disconnected(ClientError, ConnectionError):
    """There is no connection, or no more of the stream to be had."""


class NoAnswer(ClientError, TimeoutError):
    """The exchange stayed silent. The request may still take effect."""


class Unsupported(ClientError, ValueError):
    """The protocol cannot express the request. Nothing was sent."""


class OrderClosed(ClientError):
    """The order was filled or cancelled before the change could be made."""


class OrderRejected(ClientError):
    """The exchange refused a request. `code` is the protocol's own reason code."""

    def __init__(self, message: str, code: str | int = "") -> None:
        super().__init__(message)
        self.code = code
