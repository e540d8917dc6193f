"""What follows from a row of the registry."""

import subprocess
import sys

from bellcross.exchange.config.model import Network
from bellcross.exchange.decode import protocols as decoder
from bellcross.exchange.gateway.registry import PROTOCOLS
from bellcross.exchange.tools.load.protocols import WIRES


def test_no_two_services_share_a_default_port():
    network = Network()
    ports = [getattr(getattr(network, name), "port", name) for name in network.__struct_fields__]
    assert len(set(ports)) == len(ports)
    assert {one.default_port for one in PROTOCOLS.values()} <= set(ports)


def test_the_tools_speak_every_protocol_that_their_help_lists():
    assert list(WIRES) == list(PROTOCOLS)
    assert {name for name, one in PROTOCOLS.items() if not one.comp_id} <= set(decoder.PROTOCOLS)


def test_the_registry_imports_no_translator_and_no_engine():
    code = "import sys, bellcross.exchange.gateway.registry; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {name for name in loaded if name.startswith("bellcross.exchange.")} == {
        "bellcross.exchange.gateway",
        "bellcross.exchange.gateway.registry",
    }
