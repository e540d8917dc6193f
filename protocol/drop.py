"""DROP 2.3: one comma-separated line of fixed width for each event of a firm's orders.

Prices are in 1/10,000 dollar, and timestamps in milliseconds since midnight.
"""

from typing import Annotated

from .fields import Char, Column, Letter, Number, Text
from .layout import Codec, Message, message

codec = Codec["Event"]("DROP 2.3")
decode = codec.decode
encode = codec.encode

_Code = Annotated[str, Column(Letter())]
_Serial = Annotated[int, Column(Number(12, " "))]
_PRICE = Number(11, " ", decimals=4)


@message(codec, "")
class Event(Message):
    """One line of a drop copy.

    `type` is A accepted, U replaced, M modified, E executed, X cancelled, Y self-match cancel, B
    broken or C corrected.
    """

    timestamp: Annotated[int, Column(Number(9, " ", decimals=3))]
    type: _Code
    source: Annotated[str, Column(Text(6))]
    token_head: Annotated[str, Column(Text(4))]
    token_tail: Annotated[str, Column(Text(10))]
    replaced_token: Annotated[str, Column(Text(10))]
    side: _Code
    shares: Annotated[int, Column(Number(6, " "))]
    stock: Annotated[str, Column(Text(8))]
    price: Annotated[int, Column(_PRICE)]
    firm: Annotated[str, Column(Text(4))]
    order_reference: _Serial
    match_or_time_in_force: _Serial
    capacity: _Code
    liquidity_or_reason: _Code
    clearing_code: _Code
    iso: _Code
    display: _Code
    bbo_weight: _Code
    reference_price: Annotated[int, Column(_PRICE)]
    reference_price_type: Char

    @property
    def token(self) -> str:
        """The order's token, which the line splits after four characters."""
        return (self.token_head.ljust(4) + self.token_tail).rstrip(" ")
