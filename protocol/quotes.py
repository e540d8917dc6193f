"""The quote feed, which is bellcross's own: ITCH carries neither away quotes nor the NBBO.

It has ITCH's header and types, and letters that ITCH does not use. Price 0 is an empty side.
"""

from protocol.fields import U32, Text8
from protocol.itch50 import ItchMessage
from protocol.layout import Codec, message

codec = Codec[ItchMessage]("the quote feed")
decode = codec.decode
encode = codec.encode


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
