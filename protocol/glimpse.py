"""GLIMPSE 5.0: ITCH messages that describe the book, and then the number to go on from."""

from typing import Annotated

from . import itch50
from .fields import Number
from .layout import Codec, Message, message

codec = Codec[Message]("GLIMPSE 5.0")
codec.layouts |= {key: each for key, each in itch50.codec.layouts.items() if key in b"SRHYhNAF"}
decode = codec.decode
encode = codec.encode


@message(codec, "G")
class EndOfSnapshot(Message):
    """Ends a snapshot. `sequence_number` is that of the first live ITCH message to apply."""

    sequence_number: Annotated[int, Number(20, " ")]
