import errno
import os
import random

import pytest

from bellcross.exchange.common.stream import CHUNK_BYTES, Store, Stream
from tests.gateway.harness import payloads


def no_space(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize("disk_full", [False, True])
def test_streams_that_share_a_file_read_back_from_any_message(monkeypatch, disk_full):
    if disk_full:
        monkeypatch.setattr(os, "pwrite", no_space)
    rng, store = random.Random(1), Store()
    streams = {Stream(store): ([], []), Stream(store): ([], [])}
    for stream, (_, followed) in streams.items():
        stream.followers.append(followed.append)
    for _ in range(4000):
        stream = rng.choice(list(streams))
        streams[stream][0].append(message := rng.randbytes(rng.randint(1, 250)))
        stream.begin(len(message)).write(message)
        if rng.random() < 0.02:
            store.flush()
    store.flush()
    for stream, (messages, followed) in streams.items():
        assert stream.size > 3 * CHUNK_BYTES
        assert payloads(b"".join(followed)) == messages
        last = len(messages)
        for first in [1, 128, 129, 130, *rng.sample(range(1, last), 20), last, last + 1, 10**19]:
            packets = stream.read(stream.offset_of(first), stream.size)
            assert payloads(packets) == messages[first - 1 :]
    assert (store.failure is not None) == disk_full
    store.close()


def test_nothing_is_sent_before_the_flush_and_only_to_streams_that_changed():
    store, heard = Store(), []
    busy, idle = Stream(store), Stream(store)
    busy.followers.append(heard.append)
    idle.followers.append(heard.append)
    busy.begin(1).write(b"a")
    busy.begin(1).write(b"b")
    assert (heard, busy.count, busy.read(0, 100)) == ([], 0, b"")
    store.flush()
    store.flush()
    assert heard == [b"\0\2Sa\0\2Sb"]


def test_a_held_stream_shows_its_followers_only_what_was_released():
    rng, store, written, followed = random.Random(2), Store(), [], []
    stream, numbers = Stream(store), []
    stream.followers.append(followed.append)
    stream.hold(lambda: numbers.append(stream.written))
    for _ in range(3000):
        written.append(rng.randbytes(rng.randint(1, 250)))
        stream.append(written[-1])
        if rng.random() < 0.05:
            store.flush()
        if rng.random() < 0.01:
            stream.release(count := rng.randint(stream.count, stream.flushed))
            assert payloads(b"".join(followed)) == written[:count]
            assert stream.read(0, 1 << 30) == b"".join(followed)
            assert stream.offset_of(count + 5) == stream.size
            number = rng.randint(1, stream.written)
            assert stream.message(number) == written[number - 1]
    assert stream.size > 3 * CHUNK_BYTES
    assert numbers == list(range(3000))
    store.close()
