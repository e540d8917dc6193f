"""Hosts on a bridge, as Docker wires them. The bridge has a namespace too, and no way out."""

import ctypes
import json
import os
import shutil
import signal
import subprocess
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

IP = shutil.which("ip", path=f"{os.environ['PATH']}:/usr/sbin:/sbin")
GATEWAY = "192.0.2.1"  # RFC 5737 keeps this network for examples.


def ip(words):
    subprocess.run([IP, *words.split()], check=True, capture_output=True)


class Bridge(ExitStack):
    """Leaving it ends its hosts' processes and deletes its namespaces."""

    def connect(self):
        self._hosts = 0
        self._name = self._namespace()
        ip(f"-n {self._name} link add name br0 up type bridge")
        ip(f"-n {self._name} address add {GATEWAY}/24 dev br0")

    def _namespace(self):
        name = f"bellcross-{uuid4().hex[:12]}"
        ip(f"netns add {name}")
        self.callback(ip, f"netns delete {name}")
        return name

    def host(self):
        self._hosts += 1
        name, port, address = self._namespace(), f"veth{self._hosts}", f"192.0.2.{self._hosts + 1}"
        ip(f"-n {name} link add name eth0 type veth peer name {port} netns {self._name}")
        ip(f"-n {self._name} link set {port} master br0 up")
        ip(f"-n {name} address add {address}/24 dev eth0")
        ip(f"-n {name} link set lo up")
        ip(f"-n {name} link set eth0 up")
        ip(f"-n {name} route add default via {GATEWAY}")
        return self.enter_context(Host(name, address))


class Host(ExitStack):
    def __init__(self, name, address):
        super().__init__()
        self.name = name
        self.address = address

    def start(self, command, environment):
        process = subprocess.Popen(
            [IP, "netns", "exec", self.name, *command],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        self.enter_context(process)
        self.callback(_kill, process)
        return process

    @contextmanager
    def entered(self):
        """Sockets that this thread makes meanwhile are this host's."""
        with open("/proc/thread-self/ns/net") as home, open(f"/run/netns/{self.name}") as here:
            _set_namespace(here)
            try:
                yield
            finally:
                _set_namespace(home)


def _set_namespace(file):
    if ctypes.CDLL(None, use_errno=True).setns(file.fileno(), 0):  # Python 3.11 has no os.setns.
        raise OSError(ctypes.get_errno(), "setns failed")


def family(pid):
    """A process, and then its descendants."""
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for each in lists for child in each.read_text().split()]
    return [pid, *(each for child in children for each in family(child))]


def _kill(process):
    if process.poll() is None:
        for pid in family(process.pid):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)


def listening(exchange):
    """Waits for the addresses that `serve` prints."""
    line = exchange.stdout.readline()
    assert line, exchange.stderr.read()
    return json.loads(line)


def printed_token(exchange):
    return next(line.split()[-1] for line in exchange.stderr if line.startswith("control token:"))
