import socket

from tests.tools.watch.test_watch import bellcross


def test_silence_is_met_with_what_to_check_for_that_transport():
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
    ):
        udp.bind(("127.0.0.1", 0))
        port = udp.getsockname()[1]
        group = "--group", f"239.192.0.250:{port}", "--rerequest", f"127.0.0.1:{port}"
        with (
            bellcross("watch", "--tcp", f"127.0.0.1:{tcp.getsockname()[1]}") as over_tcp,
            bellcross("watch", *group) as over_multicast,
        ):
            assert "--tcp is its `itch` address" in over_tcp.stderr.readline()
            assert "pass its `mold` as --group" in over_multicast.stderr.readline()
