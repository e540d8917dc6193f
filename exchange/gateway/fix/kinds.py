"""Orders come in few kinds, so what their tags say is worked out once for each."""

from collections.abc import Callable
from typing import Final, Generic, TypeVar, final

from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import Fields

from ..codes import capacity_of
from ..terms import Firm, Symbol, Terms

_Meaning = TypeVar("_Meaning")

_MAX_REMEMBERED: Final = 1024


@final
class Kind:
    """What orders share that differ only in ClOrdID, OrderQty and Price."""

    def __init__(self, fields: Fields, terms: Terms | None, symbol: Symbol, firm: Firm) -> None:
        self.fields = fields  # Of the first such order.
        self.terms = terms  # None if they depend on the quantity or price too.
        self.symbol = symbol
        self.firm = firm
        self.capacity = capacity_of(ord(fields.letter(tags.CAPACITY, "A")))
        self.client_id = fields.copy([tags.CLIENT_ID]) if fields.has(tags.CLIENT_ID) else b""
        # What reports repeat, before and after any Price.
        self.echo = b""
        self.echo_after_price = b""


@final
class Meanings(Generic[_Meaning]):
    """Remembers what `translate` makes of some tags. Its result must depend on no others."""

    def __init__(self, translate: Callable[[Fields], _Meaning], read: list[int]) -> None:
        self._translate = translate
        self._read = read
        self._known: dict[bytes, _Meaning] = {}

    def of(self, message: Fields) -> _Meaning:
        key = message.key(self._read)
        meaning = self._known.get(key)
        if meaning is None:
            meaning = self._translate(message)
            if len(self._known) >= _MAX_REMEMBERED:
                self._known.clear()
            if key:
                self._known[key] = meaning
        return meaning
