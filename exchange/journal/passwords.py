"""Blanks FIX passwords before they are stored, since a Logon reaches the core whole."""

import re

from bellcross.protocol.fix.framing import end_of

# RawData, Password and NewPassword. RawData may hold delimiters, if its length comes first.
_SECRET = re.compile(rb"\x01(?:95=([0-9]{1,9})\x010*96|0*(?:96|554|925))=([^\x01]*)")
_TRAILER = len(b"10=000\x01")


def without_passwords(messages: bytes) -> bytes:
    """Blanks whole, sound messages. Each keeps its length, so the session treats it the same."""
    if not _SECRET.search(messages):
        return messages
    blanked, start = bytearray(messages), 0
    while start < len(messages):
        end = end_of(messages, start)
        last = end - _TRAILER - 1  # The body's last delimiter.
        for found in _SECRET.finditer(messages, start, last):
            first, stop = found.span(2)
            stated = first + int(found[1] or 0)
            stop = stated if stop < stated <= last and messages[stated] == 1 else stop
            blanked[first:stop] = b"*" * (stop - first)
        blanked[end - 4 : end - 1] = b"%03d" % (sum(blanked[start : last + 1]) % 256)
        start = end
    return bytes(blanked)
