"""MoldUDP64, its re-request server and the TCP feed, on real sockets."""

from bellcross.exchange.engine.times import HOUR
from bellcross.exchange.feeds.datagrams import datagrams
from bellcross.protocol import mold, soup
from tests.gateway.flow import random_flow
from tests.gateway.harness import config, enter42, payloads
from tests.server.wire import datagram

SESSION = "BELLCROSS1"


async def packet(sock, heartbeats=False):
    while True:
        found = mold.downstream.decode(await datagram(sock))
        if heartbeats or found.message_count:
            return found


def request(sequence, count, session=SESSION):
    return mold.upstream.encode(mold.Request(session, sequence, count))


def test_datagrams_are_those_of_the_layout():
    messages = [bytes([size]) * size for size in range(1, 200)]
    packets = b"".join(soup.frame(soup.SequencedData(message)) for message in messages)
    for cut, most, count in [(len(packets), 999, 199), (len(packets), 60, 60), (-1, 999, 198)]:
        expected = list(mold.packets(SESSION, 5, messages[:count]))
        assert datagrams(SESSION.encode(), 5, packets[:cut], most) == expected


async def test_multicast_rerequests_and_tcp_agree_on_every_number(serve, sockets):
    exchange = await serve()
    group = sockets.join(exchange.addresses["mold"])
    tcp = await sockets.login(exchange, "any", "thing", service="itch")
    trader = await sockets.login(exchange)
    await trader.send(*random_flow(3, 400))
    await trader.write(soup.frame(soup.LogoutRequest()))
    await trader.rest()
    exchange.driver.move_to(21 * HOUR)
    *sent, end = await tcp.rest()
    sent = [each.payload for each in sent]
    assert end == soup.EndOfSession()

    heard = []
    while (live := await packet(group)).message_count != mold.END_OF_SESSION:
        assert live.messages() == sent[live.sequence_number - 1 :][: live.message_count]
        heard += live.messages()
    assert len(heard) > 200
    assert heard == sent[-len(heard) :]
    assert live.sequence_number == len(sent) + 1

    asker, repeated = sockets.asker(exchange.addresses["rerequest"]), []
    while len(repeated) < len(sent):
        asker.send(request(len(repeated) + 1, mold.MAX_COUNT))
        reply = await packet(asker)
        assert reply.sequence_number == len(repeated) + 1
        assert len(reply.blocks) <= mold.MAX_BLOCK_BYTES
        repeated += reply.messages()
    assert repeated == sent


async def test_a_bad_request_gets_no_reply(serve, sockets):
    asker = sockets.asker((await serve()).addresses["rerequest"])
    for bad in [b"?", request(0, 1), request(1, 0), request(1 << 63, 1), request(1, 1, "OTHER")]:
        asker.send(bad)
    asker.send(request(2, 3))
    reply = await packet(asker, heartbeats=True)
    assert (reply.session, reply.sequence_number, reply.message_count) == (SESSION, 2, 3)


async def test_an_idle_group_has_heartbeats_and_does_not_hear_another_exchange(serve, sockets):
    quiet, busy = await serve(), await serve()
    group = sockets.join(quiet.addresses["mold"])
    trader = await sockets.login(busy)
    await trader.send(enter42("a"))
    await trader.reports(2)
    expected = mold.Packet(SESSION, quiet.core.feeds["itch"].count + 1, mold.HEARTBEAT)
    assert await packet(group, heartbeats=True) == expected


async def test_the_imbalance_group_is_a_setting_and_has_its_own_numbers(serve, sockets):
    assert "imbalances_mold" not in (await serve()).addresses
    exchange = await serve(config("[network]\nimbalance-feed = true"), start_ns=17 * HOUR)
    group = sockets.join(exchange.addresses["imbalances_mold"])
    trader = await sockets.login(exchange)
    await trader.send(enter42("a"))
    await trader.reports(2)
    exchange.driver.move_to(20 * HOUR)
    itch = exchange.core.feeds["itch"]
    expected = [each for each in payloads(itch.read(0, itch.size)) if each[0] in b"SRHIQ"]
    live = await packet(group)
    assert (live.sequence_number, live.messages()) == (len(expected), expected[-1:])
    asker = sockets.asker(exchange.addresses["imbalances_rerequest"])
    asker.send(request(1, 100))
    assert (await packet(asker)).messages() == expected
