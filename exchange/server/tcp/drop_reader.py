"""A connection on which an account reads its firm's DROP stream."""

from collections.abc import Iterator

from bellcross.protocol.errors import LoginError, ProtocolError
from bellcross.protocol.soup_server import NOT_AUTHORIZED, Login

from ...audit.drop_copy import DropCopy
from ...common.stream import Stream
from .connection import Connection, Connections
from .order_entry import authenticate


class DropReader(Connection):
    def __init__(self, connections: Connections, copies: DropCopy) -> None:
        super().__init__(connections, "drop")
        self._copies = copies

    def prepare(self, login: Login) -> Iterator[None]:
        """Makes the day's lines first, since Login Accepted gives a sequence number."""
        self._firm(login)  # A login that will be refused starts no work.
        return self._copies.catch_up()

    def admit(self, login: Login) -> Stream:
        return self._copies.stream(self._firm(login))

    def _firm(self, login: Login) -> str:
        config = self._connections.config
        name = authenticate(config, login.username, login.password)
        if account := config.accounts.get(name):
            return account.firm_of(name)
        assert config.any_login is not None
        firm, limit = config.any_login.firm_of(name), config.limits.accounts
        if any(firm == t.firm_of(n) or firm in (t.firms or ()) for n, t in config.accounts.items()):
            raise LoginError("that firm belongs to a configured account", NOT_AUTHORIZED)
        if firm not in self._copies.firms and len(self._copies.firms) >= limit:
            raise LoginError(f"the limit of {limit} accounts is reached", NOT_AUTHORIZED)
        return firm

    def deliver(self, packets: bytes) -> None:
        raise ProtocolError("DROP takes no Unsequenced Data")
