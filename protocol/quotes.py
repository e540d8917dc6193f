"""The quote feed, which is bellcross's own: ITCH carries neither away quotes nor the NBBO.

It has ITCH's header and types, and letters that ITCH does not use. Price 0 is an empty side.
"""

from typing import Annotated

from .fields import U32, Char, Text, Text8
from .itch50 import ItchMessage
from .layout import Codec, message

codec = Codec[ItchMessage]("the quote feed")
decode = codec.decode
encode = codec.encode

Text21 = Annotated[str, Text(21)]


@message(codec, "q")
class AwayQuote(ItchMessage):
    """Replaces one away venue's protected quote."""

    stock: Text8
    venue: Text8
    bid_price: U32
    bid_shares: U32
    offer_price: U32
    offer_shares: U32


@message(codec, "n")
class Nbbo(ItchMessage):
    """Replaces the national best bid and offer."""

    stock: Text8
    bid_price: U32
    bid_shares: U32
    offer_price: U32
    offer_shares: U32


@message(codec, "o")
class OptionQuote(ItchMessage):
    """Replaces one away venue's quote in an options series."""

    option_id: U32
    symbol: Text21
    venue: Text8
    bid_price: U32
    bid_contracts: U32
    offer_price: U32
    offer_contracts: U32


@message(codec, "x")
class Exposure(ItchMessage):
    """An options order is offered to all at the away price, under the rules of BX and Phlx."""

    option_id: U32
    symbol: Text21
    auction_id: U32
    side: Char
    price: U32
    contracts: U32
    capacity: Char
