"""Real `bellcross serve` processes that start in a moment, and can be killed."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace


@contextmanager
def forker():
    script = Path(__file__).with_name("forker.py")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-P", script], text=True, **pipes) as parent:

        @contextmanager
        def serve(*arguments, file_limit=0):
            command = ["serve", *map(str, arguments), "--any-ports"]
            print(json.dumps([command, file_limit]), file=parent.stdin, flush=True)
            pid, line = int(parent.stdout.readline()), parent.stdout.readline()
            assert line != "gone\n", "the exchange did not start"
            alive = [pid]

            def kill():
                while alive:
                    os.kill(alive.pop(), signal.SIGKILL)
                    assert parent.stdout.readline() == "gone\n"

            try:
                yield SimpleNamespace(addresses=json.loads(line), kill=kill)
            finally:
                kill()

        yield serve
