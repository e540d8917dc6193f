from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from librt.strings import BytesWriter
from nasdaq_protocols import soup as nasdaq

from bellcross.protocol.errors import LoginError, ProtocolError, SessionTimeout
from bellcross.protocol.soup_client import LOGOUT, ClientSession
from bellcross.protocol.soup_server import (
    END_OF_SESSION,
    HEARTBEAT,
    NOT_AUTHORIZED,
    Handler,
    ServerSession,
)

SECOND = 10**9
LOGIN = b"\0\x2fLbot   secret    " + b" " * 10 + b"7".rjust(20)
ACCEPTED = b"\0\x1fA" + b"DAY".rjust(10) + b"7".rjust(20)


class Server(Handler):
    def __init__(self, **timeouts):
        self.session = ServerSession(self, 0, **timeouts)
        self.logins, self.messages, self.sent = [], [], b""

    def on_login(self, login):
        self.logins.append((login.username, login.password, login.session, login.sequence))
        if login.password == "secret":
            self.sent += self.session.accept("DAY", login.sequence)
        else:
            self.sent += self.session.reject(NOT_AUTHORIZED)

    def on_message(self, data, start, length):
        self.messages.append(data[start : start + length])


def packet(letter, payload=b""):
    return (1 + len(payload)).to_bytes(2) + letter + payload


def pieces(stream, cuts):
    edges = sorted({0, len(stream), *(cut % len(stream) for cut in cuts)})
    return [stream[start:end] for start, end in pairwise(edges)]


payloads = st.lists(st.binary(min_size=1, max_size=300))
cuts = st.lists(st.integers(0, 2000), max_size=60)


@given(payloads, cuts)
def test_the_server_reads_any_split_alike(messages, cuts):
    server = Server()
    data = b"".join(packet(b"U", m) + packet(b"R") + packet(b"+", b"hi") for m in messages)
    for piece in pieces(LOGIN + data + packet(b"O") + packet(b"U", b"too late"), cuts):
        server.session.receive(piece, 0)
    assert (server.sent, server.messages) == (ACCEPTED, messages)
    assert server.session.closed
    assert server.session.logged_out


@pytest.mark.parametrize(
    "login",
    [
        packet(b"L", b"bot   secret           DAY" + b"7".rjust(20)),
        packet(b"L", b"   bot    secret       DAY" + b"7".zfill(20)),
        packet(b"L", b"bot   secret           DAY" + b"7".rjust(20) + b"1000\0"),
        nasdaq.LoginRequest("bot", "secret", "DAY", "7").to_bytes()[1],
    ],
)
def test_logins_in_every_padding(login):
    server = Server()
    server.session.receive(bytes(login), 0)
    assert server.logins == [("bot", "secret", "DAY", 7)]


def test_nothing_is_handled_after_a_rejection():
    server = Server()
    server.session.receive(LOGIN.replace(b"secret", b"wrong ") + packet(b"U", b"x"), 0)
    assert (server.sent, server.messages, server.session.closed) == (b"\0\2JA", [], True)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\0\0", "length 0"),
        (packet(b"U", b"x"), "came before the login"),
        (LOGIN + packet(b"U"), "holds no message"),
        (LOGIN + LOGIN, "second Login Request"),
        (LOGIN + packet(b"S", b"x"), "no message type 'S'"),
        (b"GET / HTTP/1.1\r\n", "no message type 'T'"),
        (packet(b"L", b"short"), "at least 47 bytes, not 6"),
        (LOGIN[:-2] + b"-7", "'-7' is not a number"),
        (LOGIN[:-1] + b"\xb2", "is not a number"),
    ],
)
def test_a_broken_frame_closes_the_session(data, cause):
    session = Server().session
    with pytest.raises(ProtocolError, match=cause):
        session.receive(data, 0)
    assert session.closed


def test_server_heartbeats_and_the_idle_timeout():
    session = Server().session
    assert session.poll(2 * SECOND) == b""
    session.receive(LOGIN, 2 * SECOND)
    assert [session.poll(t) for t in (3 * SECOND - 1, 3 * SECOND, 3 * SECOND)] == [
        b"",
        b"\0\1H",
        b"",
    ]
    session.sent(16 * SECOND + 1)
    assert session.poll(17 * SECOND - 1) == b""
    with pytest.raises(SessionTimeout, match="no data or heartbeat came from the client in 15 s"):
        session.poll(17 * SECOND)


def test_trickled_bytes_do_not_put_off_the_login_timeout():
    session = Server().session
    session.receive(LOGIN[:5], 29 * SECOND)
    with pytest.raises(SessionTimeout, match="no login"):
        session.poll(30 * SECOND)


@pytest.mark.parametrize(("idle_ns", "tail"), [(0, b""), (SECOND, b"60000")])
def test_the_idle_timeout_can_be_off_or_longer(idle_ns, tail):
    session = Server(idle_timeout_ns=idle_ns).session
    session.receive(packet(b"L", LOGIN[3:] + tail), 0)
    assert session.poll(59 * SECOND) == HEARTBEAT


@given(payloads, cuts)
def test_the_client_reads_any_split_alike(messages, cuts):
    client, out, found = ClientSession("bot", "secret", 0, sequence=7), BytesWriter(), []
    for message in messages:
        out.write(packet(b"S", message) + HEARTBEAT)
    for piece in pieces(packet(b"+", b"hi") + ACCEPTED + out.getvalue() + END_OF_SESSION, cuts):
        client.receive(piece, 0)
        found += client.messages()
    assert (found, client.session, client.next_sequence) == (messages, "DAY", 7 + len(messages))
    assert client.ended


def test_what_the_client_sends():
    client = ClientSession("bot", "secret", 0, sequence=7)
    assert (client.login, client.poll(SECOND), LOGOUT) == (LOGIN, b"", b"\0\1O")
    client.receive(ACCEPTED, SECOND)
    assert client.send(b"x", SECOND) == b"\0\2Ux"
    assert [client.poll(2 * SECOND - 1), client.poll(2 * SECOND)] == [b"", b"\0\1R"]
    with pytest.raises(SessionTimeout, match="silent for 15 s"):
        client.poll(16 * SECOND)


def test_the_client_names_a_rejection_and_never_a_password():
    with pytest.raises(LoginError, match="wrong username or password"):
        ClientSession("bot", "", 0).receive(b"\0\2JA", 0)
    with pytest.raises(ProtocolError, match=r"^a SoupBinTCP password has at most 10 characters$"):
        ClientSession("bot", "much too long", 0)


def test_messages_before_a_bad_packet_are_not_lost():
    client = ClientSession("bot", "", 0)
    client.receive(ACCEPTED + packet(b"S", b"x") + packet(b"?"), 0)
    assert client.messages() == [b"x"]
    with pytest.raises(ProtocolError, match="no message type"):
        client.messages()
