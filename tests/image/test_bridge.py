"""Multicast between two network namespaces, with the settings that the Dockerfile gives."""

import json
import os
import re
import socket
import struct
import sys
from pathlib import Path

from bellcross import Control
from tests.image.bridge import listening, printed_token

DOCKERFILE = (Path(__file__).parents[2] / "Dockerfile").read_text().replace("\\\n", " ")
SETTINGS = dict(re.findall(r"(BELLCROSS_\w+)=(\S+)", " ".join(re.findall("\nENV .*", DOCKERFILE))))
PLAIN = {name: value for name, value in os.environ.items() if not name.startswith("BELLCROSS_")}
BELLCROSS = [sys.executable, "-m", "bellcross.exchange"]
HEADER = struct.Struct(">10sQH")  # MoldUDP64: session, sequence number, message count.


def add_order(packet):
    """Side, shares, stock and price of the ITCH Add Order that opens a packet, if one does."""
    message = packet[HEADER.size + 2 :]
    return struct.unpack_from(">cI8sI", message, 19) if message[:1] == b"A" else None


def test_multicast_and_re_requests_cross_a_bridge(bridge):
    server, subscriber = bridge.host(), bridge.host()
    exchange = server.start([*BELLCROSS, "serve", "ci"], PLAIN | SETTINGS)
    listening(exchange)
    control = Control(f"{server.address}:15080", printed_token(exchange))
    with (
        subscriber.entered(),
        socket.socket(type=socket.SOCK_DGRAM) as group,
        socket.socket(type=socket.SOCK_DGRAM) as asking,
    ):
        group.settimeout(30)
        group.bind(("239.192.0.1", 15011))
        membership = socket.inet_aton("239.192.0.1") + socket.inet_aton("0.0.0.0")
        group.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
        control.script("symbol ZVZZT", "order A buy 100@9.99")
        while not add_order(packet := group.recv(2048)):
            pass
        assert add_order(packet) == (b"B", 100, b"ZVZZT   ", 99_900)

        asking.settimeout(30)
        asking.connect((server.address, 15012))
        asking.send(packet[: HEADER.size])  # A request has the same three fields.
        assert asking.recv(2048) == packet

    # A late joiner hears only heartbeats on the group, and must ask for the whole day.
    flags = ["--json", "--interface", "0.0.0.0", "--rerequest", f"{server.address}:15012"]
    watch = subscriber.start([*BELLCROSS, "watch", *flags], PLAIN)
    for sequence in range(1, HEADER.unpack_from(packet)[1] + 1):
        message = json.loads(watch.stdout.readline())
        assert message["sequence"] == sequence
    assert (message["type"], message["symbol"], message["price"]) == ("A", "ZVZZT", 99_900)


def test_without_those_settings_nothing_crosses_and_watch_says_what_to_check(bridge):
    server, subscriber = bridge.host(), bridge.host()
    listening(server.start([*BELLCROSS, "serve", "ci"], PLAIN))
    watch = [*BELLCROSS, "watch", "--interface", "0.0.0.0", "--timeout", "2"]
    heard, said = subscriber.start(watch, PLAIN).communicate()
    assert heard == ""
    assert "heard nothing" in said
    assert "use the TCP feed" in said


def test_the_dockerfile_exposes_every_port_that_is_listened_on(bridge):
    settings = PLAIN | SETTINGS | {"BELLCROSS_NETWORK_IMBALANCE_FEED": "on"}
    settings |= {"BELLCROSS_NETWORK_BACKUP": "on"}
    addresses = listening(bridge.host().start([*BELLCROSS, "serve", "demo"], settings))
    assert set(" ".join(re.findall("\nEXPOSE (.*)", DOCKERFILE)).split()) == {
        address.removeprefix("0.0.0.0:") + ("/udp" if name.endswith("rerequest") else "")
        for name, address in addresses.items()
        if not name.endswith(("mold", "mold_b"))
    }
