"""Broken Trade on each protocol, made from the stored messages that reported the fill."""

from collections.abc import Callable

from bellcross.protocol import ouch42, ouch50, rash

from ..common.stream import Stream
from ..engine.times import MILLISECOND
from ..engine.trade_break import BreakReason, BrokenFill
from .translator import Translator

_LETTERS = {
    BreakReason.ERRONEOUS: "E",
    BreakReason.CONSENT: "C",
    BreakReason.SUPERVISORY: "S",
    BreakReason.EXTERNAL: "X",
}


def _ouch42(now_ns: int, stream: Stream, fill: BrokenFill) -> bytes:
    told = ouch42.outbound.decode(stream.message(fill.execution))
    assert isinstance(told, ouch42.Executed)
    broken = ouch42.BrokenTrade(now_ns, told.token, told.match_number, _LETTERS[fill.reason])
    return ouch42.outbound.encode(broken)


def _ouch50(now_ns: int, stream: Stream, fill: BrokenFill) -> bytes:
    told = ouch50.outbound.decode(stream.message(fill.execution))
    order = ouch50.outbound.decode(stream.message(fill.acceptance))
    assert isinstance(told, ouch50.Executed)
    assert isinstance(order, ouch50.Accepted | ouch50.Replaced)
    letter, options = _LETTERS[fill.reason], told.options or None
    return ouch50.outbound.encode(
        ouch50.BrokenTrade(now_ns, told.user_ref_num, fill.match, letter, order.cl_ord_id, options)
    )


def _rash(now_ns: int, stream: Stream, fill: BrokenFill) -> bytes:
    told = rash.outbound.decode(stream.message(fill.execution))
    assert isinstance(told, rash.Executed)
    return rash.outbound.encode(
        rash.BrokenTrade(
            now_ns // MILLISECOND, told.token, told.match_number, _LETTERS[fill.reason]
        )
    )


_MESSAGES: dict[str, Callable[[int, Stream, BrokenFill], bytes]] = {
    "ouch42": _ouch42,
    "ouch50": _ouch50,
    "rash": _rash,
}


def tell_owner(now_ns: int, protocol: str, owner: Translator, fill: BrokenFill) -> None:
    if protocol in _MESSAGES:
        send(owner.stream, _MESSAGES[protocol](now_ns, owner.stream, fill))
    else:
        owner.broken(now_ns, fill)


def send(stream: Stream, message: bytes) -> None:
    stream.begin(len(message)).write(message)
