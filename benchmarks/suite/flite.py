"""The whole exchange over FLITE, against liquibook."""

import socket
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from time import perf_counter, time_ns

from bellcross.clients.transport.opening import host_and_port
from bellcross.protocol import ouch42
from bellcross.protocol.fix import tags
from bellcross.protocol.fix.fields import parse
from bellcross.protocol.fix.framing import Framer
from bellcross.protocol.fix.outbox import Outbox
from bellcross.protocol.fix.values import format_decimal
from benchmarks.flow import Flow, paired
from benchmarks.liquibook_book import run_liquibook
from benchmarks.measure import Plan, Ratio, Sample, compare
from benchmarks.served import PATIENCE_S, served
from benchmarks.suite.wire import ouch_messages

_GAP_NS = 10_000  # Between sending times, so that tag 52 changes as a fast client's would.
_END = b"\x0135=5\x01"  # The answer to the Logout shows that all before it is done.


def run(plan: Plan) -> Iterator[Ratio]:
    flow = Flow(plan)
    over_flite = _as_flite(ouch_messages(flow))
    yield compare(
        plan,
        "FLITE over TCP with the feed on, against liquibook in process",
        "operations a second",
        lambda: _run_flite(flow, *over_flite),
        lambda: run_liquibook(flow),
    )


def _as_flite(messages: list[ouch42.Inbound]) -> tuple[bytes, bytes]:
    """The Logon, and the rest."""
    sent: list[bytes] = []
    out, now_ns, named = Outbox(sent.append), time_ns(), {}
    out.address("BENCH", "INET")
    out.send(tags.LOGON, "98=0\x01108=0\x01", now_ns)
    for m in messages:
        now_ns += _GAP_NS
        if isinstance(m, ouch42.EnterOrder):
            named[m.token] = f"55={m.stock}|54={1 if m.side == 'B' else 2}|"
            kind, body = tags.NEW_ORDER, f"11={m.token}|21=1|{named[m.token]}38={m.shares}|40=2|"
            body += f"44={format_decimal(m.price)}|59={0 if m.time_in_force else 3}|9140=Y|47=A|"
        else:
            assert isinstance(m, ouch42.CancelOrder)
            kind, body = tags.CANCEL, f"41={m.token}|{named[m.token]}"
        out.send(kind, body.replace("|", "\x01"), now_ns)
    out.send(tags.LOGOUT, "", now_ns)
    return sent[0], b"".join(sent[1:])


def _run_flite(flow: Flow, logon: bytes, requests: bytes) -> Sample:
    with (
        served("ci") as addresses,
        socket.create_connection(host_and_port(addresses["flite"]), PATIENCE_S) as connection,
        ThreadPoolExecutor(1) as sender,
    ):
        connection.sendall(logon)
        pieces = [connection.recv(1 << 18)]
        start = perf_counter()
        sender.submit(connection.sendall, requests)
        while pieces[-1] and _END not in pieces[-1][-128:]:
            pieces.append(connection.recv(1 << 18))
        seconds = perf_counter() - start
    answers: list[bytes] = []
    Framer().feed(b"".join(pieces), answers)
    reports = (parse(answer) for answer in answers if b"\x019882=" in answer)
    fills = [
        (m.number(tags.CL_ORD_ID), m.number(tags.LAST_SHARES), m.price(tags.LAST_PX))
        for m in reports
    ]
    return Sample(len(flow.operations) / seconds, paired(fills))
