import aiohttp
import msgspec
import pytest

from bellcross.clients.control import Control, ControlError
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config.file import load_config, parse_config
from bellcross.exchange.server.exchange import Exchange
from bellcross.exchange.server.http.routes import ROUTES
from bellcross.protocol import soup
from tests.gateway.harness import CONFIG, config


async def ask(exchange, method, path, **more):
    async with aiohttp.request(
        method, f"http://{exchange.addresses['control']}{path}", **more
    ) as r:
        return r.status, await r.read()


@pytest.mark.parametrize(
    ("path", "more", "status"),
    [
        ("/v1/script", {"headers": {"Origin": "http://example.invalid"}}, 403),
        ("/v1/script", {"headers": {"Origin": "null"}}, 403),
        ("/v1/script", {"headers": {"Host": "localhost.example.invalid"}}, 403),
        ("/v1/script", {"headers": {"Host": "localhost:1", "Origin": "http://localhost:1"}}, 200),
        ("/v1/script", {"data": "symbol AAPL\r\nhalt\r\n".encode("utf-16")}, 200),
        ("/v1/script", {"data": b"#" * (1 << 20) + b"#"}, 413),
        ("/v1/script", {"data": b"halt\0\0"}, 400),
        ("/v1/clock", {"data": b"{"}, 400),
        ("/v1/clock", {"json": {"speed": "NaN"}}, 400),
        ("/v1/reset?what=1", {}, 400),
        ("/v1/trades/9/break", {}, 400),
        ("/v1/orders", {}, 405),
    ],
)
@pytest.mark.filterwarnings("ignore::ResourceWarning")
async def test_guards_and_bad_input(exchange, path, more, status):
    answer = await ask(exchange, "POST", path, **more)
    assert (answer[0], "error" in msgspec.json.decode(answer[1])) == (status, status != 200)


async def test_a_wrong_token_and_a_wrong_password_are_refused(serve, sockets):
    exchange = await serve(config('[control]\ntoken = "right"\n[accounts.AL]\npassword = "pw"'))
    address = exchange.addresses["control"]
    for token in ("", "wrong"):
        with pytest.raises(ControlError, match="token"):
            await Control(address, token).aio.reset()
    assert (await Control(address, "right").aio.clock()).paused
    assert (await ask(exchange, "GET", "/healthz"))[0] == 200
    assert (await sockets.login(exchange, "AL", "no")).answer == soup.LoginRejected("A")


def test_the_environment_and_a_token_beyond_loopback():
    given = {"BELLCROSS_HOST": "0.0.0.0", "BELLCROSS_TTL": "1", "BELLCROSS_SESSIONS_NAME": "42"}
    chosen = load_config("ci", given)
    assert (chosen.network.ttl, chosen.sessions.name) == (1, "42")
    assert len({Exchange(chosen).token, Exchange(chosen).token} - {""}) == 2  # Neither listens.
    with pytest.raises(InputError, match=r"BELLCROSS_NETWORK_TTI.*did you mean ttl"):
        load_config("ci", {"BELLCROSS_NETWORK_TTI": "1"})


async def test_the_start_up_script_is_played_at_each_reset(serve, tmp_path):
    (tmp_path / "a.scn").write_text("symbol AAPL\norder A buy 100@10\nat 11:00")
    chosen = parse_config(CONFIG + '[control]\nscript = "a.scn"', str(tmp_path / "a.toml"))
    control = Control((await serve(chosen)).addresses["control"]).aio
    await control.script("cancel A")
    assert (await control.reset()).time == "11:00:00"
    await control.script("expect A state=live")
    with pytest.raises(InputError, match=r"a\.scn:1: unknown statement"):
        await serve(chosen, script="nonsense")


async def test_openapi_describes_the_real_routes(exchange, control):
    paths = msgspec.json.decode((await ask(exchange, "GET", "/openapi.json"))[1])["paths"]
    served = {
        (r.method.lower(), r.resource.canonical)
        for r in exchange._control.app.router.routes()
        if r.resource.canonical.split("/")[1] not in ("", "static", "dashboard")
    }
    assert {(method, path) for path in paths for method in paths[path]} == served
    await control.script("symbol AAPL", "order A buy 100@200", "order B sell 50@200")
    for route in sorted(ROUTES, key=lambda route: route.path == "/v1/reset"):
        path = route.path.format(symbol="AAPL", id="A", match=1)
        if (route.method, path) in [("POST", "/v1/faults"), ("POST", "/v1/step")]:
            continue  # It needs a body, and has tests of its own.
        status, body = await ask(exchange, route.method, path)
        assert status == 200, path
        if route.answer is str:
            assert b'bellcross_order_events_total{event="executed"} 2\n' in body
        else:
            msgspec.json.decode(body, type=route.answer)
