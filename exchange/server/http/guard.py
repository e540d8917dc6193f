"""Access control for the API. No web page may use it, even one open on this machine."""

import re
from hmac import compare_digest

from aiohttp import web

_LOOPBACK_HOST = re.compile(r"(localhost|127(\.[0-9]{1,3}){3}|\[::1\])(:[0-9]{1,5})?", re.I)
_OPEN_PATH = re.compile(r"/|/healthz|/static/[a-z.]+")  # The dashboard's files hold no secret.
_SCHEMES = ("http", "https")


class Refusal(Exception):
    def __init__(self, status: int, cause: str, failures: list[str] | None = None) -> None:
        super().__init__(cause)
        self.status = status
        self.failures = failures or []


def check(request: web.Request, token: str, on_loopback: bool) -> None:
    host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
    if on_loopback and not _LOOPBACK_HOST.fullmatch(host):  # This stops DNS rebinding.
        raise Refusal(403, "the Host header must name localhost or a loopback address")
    if origin is not None and origin.lower() not in (f"{s}://{host.lower()}" for s in _SCHEMES):
        raise Refusal(403, "requests from another origin are refused")
    if token and not _OPEN_PATH.fullmatch(request.path):
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        right = compare_digest(given.strip().encode("utf-8", "replace"), token.encode())
        if scheme.lower() != "bearer" or not right:
            raise Refusal(401, "the token is missing or wrong: send `Authorization: Bearer TOKEN`")
