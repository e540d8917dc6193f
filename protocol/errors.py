"""The errors that the wire formats and sessions raise."""

__all__ = ["GapError", "LoginError", "ProtocolError", "SessionTimeout"]


class ProtocolError(ValueError):
    """Bytes that break their protocol, or a value that does not fit its field."""


class SessionTimeout(ProtocolError):
    """The peer stayed silent for too long."""


class LoginError(ProtocolError):
    """The server rejected the login. `code` is the protocol's reason."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class GapError(ProtocolError):
    """Messages of a sequenced stream are missing and cannot be had again."""
