"""A connection on which an account enters orders."""

from hmac import compare_digest

from bellcross.protocol.errors import LoginError
from bellcross.protocol.soup_server import NOT_AUTHORIZED, Login

from ...common.stream import Stream
from ...config.model import Config
from ...gateway.translator import Translator
from ..driver import Driver
from .connection import Connection, Connections


def authenticate(config: Config, username: str, password: str) -> str:
    """Returns the account's name. SoupBinTCP ignores the case of user names and passwords."""
    name = username.upper()
    if not (username.isascii() and name.isprintable()):
        raise LoginError("the user name is not printable ASCII", NOT_AUTHORIZED)
    if account := config.accounts.get(name):
        wanted = password if account.password is None else account.password
        if not compare_digest(wanted.upper().encode(), password.upper().encode()):
            raise LoginError("the password is wrong", NOT_AUTHORIZED)
    elif not config.any_login:
        raise LoginError("there is no such account", NOT_AUTHORIZED)
    return name


def log_in(driver: Driver, connections: Connections, protocol: str, name: str) -> Translator:
    """Returns the account, or raises LoginError. A login that changes nothing is not stored."""
    known = driver.core.accounts.get((protocol, name))
    if known is None:
        driver.core.check_room_for(name)
    elif known.stream.followers:  # A client that reconnects at once can overtake its own close.
        for earlier in list(connections.open):
            if earlier.service == protocol and earlier.user == name:
                earlier.read_now()
    if known is not None and known.account.unanswered.locked_out:
        raise LoginError(known.account.unanswered.cause, NOT_AUTHORIZED)
    if known is not None and known.stream.followers and not driver.stopped:
        return known
    return driver.login(protocol, name)


class OrderEntry(Connection):
    _account: Translator

    def __init__(self, connections: Connections, protocol: str, driver: Driver) -> None:
        super().__init__(connections, protocol)
        self._driver = driver

    def admit(self, login: Login) -> Stream:
        name = authenticate(self._connections.config, login.username, login.password)
        self._account = log_in(self._driver, self._connections, self.service, name)
        return self._account.stream

    def deliver(self, packets: bytes) -> None:
        if self._account.account.unanswered.over_limit:
            for message in self.split(packets):  # What follows the last is then not journalled.
                self._driver.receive(self._account, message)
        else:
            self._driver.receive(self._account, packets)

    def left(self) -> None:
        if not self._account.stream.followers:
            self._driver.disconnect(self._account)
