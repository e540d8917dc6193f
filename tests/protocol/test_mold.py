import random

import pytest

from bellcross.protocol import mold
from bellcross.protocol.errors import GapError, ProtocolError
from bellcross.protocol.mold_receiver import Receiver

MESSAGES = [b"message %d" % number for number in range(1, 301)]


def data(first, count, session="DAY"):
    return next(mold.packets(session, first, MESSAGES[first - 1 :][:count]))


def bare(sequence, count=mold.HEARTBEAT):
    return mold.downstream.encode(mold.Packet("DAY", sequence, count))


def asked(request):
    request = mold.upstream.decode(request)
    return request.sequence_number, request.message_count


def test_packets_fill_to_the_limit():
    assert list(mold.packets("DAY", 5, [b"ab", b"", b"c"], limit=6)) == [
        b"DAY       " + (5).to_bytes(8) + b"\0\2" + b"\0\2ab\0\0",
        b"DAY       " + (7).to_bytes(8) + b"\0\1" + b"\0\1c",
    ]
    with pytest.raises(ProtocolError, match="does not fit"):
        list(mold.packets("DAY", 1, [bytes(1399)]))


@pytest.mark.parametrize(
    ("datagram", "cause"),
    [
        (data(1, 2)[:19], "at least 20 bytes"),
        (data(1, 2)[:-1], "ends inside a message"),
        (data(1, 2) + b"\0", "ends inside a message"),
        (data(1, 2) + b"\0\0", "holds 3 messages, not 2"),
        (next(mold.packets("DAY", 2**64 - 1, [b"a", b"b"])), "past the last sequence number"),
    ],
)
def test_a_bad_packet_changes_nothing(datagram, cause):
    receiver = Receiver()
    with pytest.raises(ProtocolError, match=cause):
        receiver.receive(datagram)
    assert (receiver.next_sequence, receiver.poll(0)) == (1, b"")


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("max_held", [5, 1000])
def test_loss_duplicates_and_reordering_are_mended(seed, max_held):
    chance, receiver = random.Random(seed), Receiver(max_held=max_held, retry_ns=1)
    live = [p for p in mold.packets("DAY", 1, MESSAGES, 60) for _ in range(chance.randrange(3))]
    chance.shuffle(live)
    found = [m for p in [*live, bare(301, mold.END_OF_SESSION)] for m in receiver.receive(p)]
    for now in range(1000):
        if (request := receiver.poll(now)) and chance.random() < 0.7:
            first, count = asked(request)
            found += receiver.receive(data(first, min(count, 7)))
    assert found == MESSAGES
    assert receiver.ended


def test_a_request_is_for_no_message_that_is_held():
    receiver = Receiver()
    receiver.receive(data(1, 2))
    receiver.receive(data(6, 3))
    assert asked(receiver.poll(0)) == (3, 3)


def test_a_heartbeat_reveals_a_lost_tail_and_requests_are_retried_then_given_up():
    receiver = Receiver(retry_ns=10, max_attempts=2)
    receiver.receive(data(1, 2))
    assert receiver.poll(0) == b""
    receiver.receive(bare(5))
    assert receiver.poll(0) == b"DAY       " + (3).to_bytes(8) + b"\0\2"
    assert receiver.poll(9) == b""
    assert asked(receiver.poll(10)) == (3, 2)
    with pytest.raises(GapError, match="message 3 was lost, and 2 re-requests"):
        receiver.poll(20)


@pytest.mark.parametrize(("max_held", "released"), [(2, 3), (1, 1)])
def test_only_so_many_messages_wait_behind_a_gap(max_held, released):
    receiver = Receiver(max_held=max_held)
    assert receiver.receive(data(2, 2)) == []
    assert receiver.receive(data(1, 1)) == MESSAGES[:released]


def test_sequence_zero_starts_at_the_first_packet_heard():
    receiver = Receiver(0)
    assert receiver.receive(data(100, 1)) == [b"message 100"]
    assert receiver.poll(0) == b""
    with pytest.raises(GapError, match="session changed from 'DAY' to 'NEXT'"):
        receiver.receive(data(101, 1, "NEXT"))
