"""FIX as text with `|` between fields, written and read without our own codec."""

import re

WALL = "20260105-15:00:00.000"
WALL_NS = 1_767_625_200_000_000_000
_MESSAGE = re.compile(rb"(8=FIX\.4\.2\x019=(\d+)\x01(35=.*\x01))10=(\d{3})\x01", re.S)


def sealed(body, version="FIX.4.2"):
    body = body.replace("|", "\x01").encode("latin-1")
    data = b"8=%s\x019=%d\x01%s" % (version.encode(), len(body), body)
    return data + b"10=%03d\x01" % (sum(data) % 256)


def fields(text):
    """A later field replaces an earlier one, and a bare tag removes it."""
    found = {int(tag): value for tag, _, value in (f.partition("=") for f in text.split("|") if f)}
    return {tag: value for tag, value in found.items() if value}


def join(text):
    return "|".join(f"{tag}={value}" for tag, value in fields(text).items())


def wire(text, number, sender="ABCD"):
    """`text` begins with tag 35, and may have header fields of its own."""
    kind, _, body = text.partition("|")
    header = {34: number, 49: sender, 56: "INET", 52: WALL}
    added = "".join(f"{t}={v}|" for t, v in header.items() if f"|{t}=" not in text)
    return sealed(f"{kind}|{added}{body}{'|' if body else ''}")


def read(message):
    """Fails unless it is well formed, and safe to print."""
    summed, length, body, checksum = _MESSAGE.fullmatch(message).groups()
    assert (int(length), int(checksum)) == (len(body), sum(summed) % 256)
    pairs = [field.split("=", 1) for field in body.decode("ascii").split("\x01")[:-1]]
    assert all(value and value.isprintable() for _, value in pairs), pairs
    found = {int(tag): value for tag, value in pairs}
    assert len(found) == len(pairs), pairs
    return found


def split(data):
    return re.findall(rb"8=FIX.*?\x0110=\d{3}\x01", data, re.S)


def check(messages, *expected):
    """There are just these messages. Each has its text's fields, and lacks its bare tags."""
    assert len(messages) == len(expected), messages
    for message, text in zip(messages, expected, strict=True):
        named = {int(field.partition("=")[0]) for field in text.split("|")}
        assert {tag: message[tag] for tag in named if tag in message} == fields(text), message


def order(name, more=""):
    """Sound in both dialects: to buy 100 ZVZZT at 10.00."""
    return join(f"35=D|11={name}|21=1|55=ZVZZT|54=1|38=100|40=2|44=10.00|9140=Y|47=A|{more}")


def change(old, new, more=""):
    return order(new, f"35=G|41={old}|9140|47|{more}")


def cancel(old, new, more=""):
    return join(f"35=F|41={old}|11={new}|55=ZVZZT|54=1|38=100|{more}")
