import json
import os
import pty
import subprocess
import sys

import pytest

from tests.flow.itch_files import add, execute, framed


@pytest.fixture
def replay(tmp_path):
    def replay(content, *options, stderr=subprocess.PIPE):
        if content is not None:
            (tmp_path / "day").write_bytes(content)
        command = [sys.executable, "-m", "bellcross.exchange", "replay", tmp_path / "day", *options]
        environment = {**os.environ, "TERM": "xterm"}
        return subprocess.run(
            command, stdout=subprocess.PIPE, stderr=stderr, text=True, env=environment
        )

    return replay


def test_a_cut_off_file_gives_json_a_warning_and_success(replay):
    done = replay(framed(add(1), add(2), execute(1)) + b"\0", "--verify", "--json")
    found = json.loads(done.stdout)
    keys = ("messages", "executions", "reproduced", "open_orders")
    assert [found[key] for key in keys] == [3, 1, 1, 1]
    assert done.stderr.endswith("day is cut off after message 3\n")
    assert done.returncode == 0


def test_a_queue_jump_is_named_and_fails(replay):
    done = replay(framed(add(1, stock="\x1b[2J"), add(2, stock="\x1b[2J"), execute(2)), "--verify")
    assert done.stdout.splitlines()[-2:] == [
        "0 of 1 executions were reproduced.",
        r"  message 3 at 10:00:00: \x1b[2J order 2 traded 100 at 10.00, "
        "but order 1 was ahead, with 100 at 10.00",
    ]
    assert (done.returncode, done.stderr) == (1, "")


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (None, ["--verify"], "cannot be read: No such file"),
        (framed(add(1)) + b"garbage", ["--verify"], "cannot be read after message 1"),
        (framed(add(1)), [], "needs --verify"),
    ],
    ids=["missing", "damaged", "no mode"],
)
def test_bad_input_gets_one_line(replay, content, options, cause):
    done = replay(content, *options)
    (line,) = done.stderr.splitlines()
    assert cause in line
    assert done.returncode == 2


def test_a_terminal_gets_a_progress_bar(replay):
    screen, terminal = pty.openpty()
    replay(framed(add(1)), "--verify", stderr=terminal)
    os.close(terminal)
    with os.fdopen(screen, "rb", buffering=0) as shown:
        assert b"38/38 bytes" in shown.read(4096)
