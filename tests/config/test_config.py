import re
from dataclasses import fields
from pathlib import Path

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.config import tables
from bellcross.exchange.config.file import load_config, parse_config
from bellcross.exchange.config.model import Control, Fees, Limits, Log, Network, Sessions
from bellcross.exchange.config.options import SERIES_KEYS, SETTING_KEYS, field_of
from bellcross.exchange.config.port_settings import WORDS, make_port
from bellcross.exchange.engine.listing import Listing
from bellcross.exchange.engine.port import Port, PortKind, Slid
from bellcross.exchange.engine.settings import Settings
from bellcross.exchange.engine.times import HOUR, SECOND
from bellcross.exchange.engine.venue import Venue

LEAST = "[any-login]\n[symbols.A]\n"
MANUAL = (Path(__file__).parents[2] / "docs/config.md").read_text()


def names(kind):
    return {field.name for field in fields(kind)}


def test_every_setting_of_the_engine_has_a_key():
    for_options = set(map(field_of, SETTING_KEYS))
    assert {*tables.Market.__struct_fields__, *for_options} == names(Settings)
    assert {*tables.Symbol.__struct_fields__, "symbol", "locate"} == {
        *names(Listing),
        "quotes",
    }
    reached = {name for _, targets in WORDS.values() for name in targets}
    assert reached | {"kind", "firm", "number"} == names(Port)


def test_the_manual_has_every_key_and_its_example_loads():
    kinds = [tables.Clock, tables.Market, tables.Symbol, tables.Account, tables.Feeds]
    kinds += [Network, Sessions, Limits, Log, Control, Fees]
    keys = [key for table in kinds for key in table.__struct_encode_fields__]
    assert [
        key for key in [*keys, *WORDS, *SETTING_KEYS, *SERIES_KEYS] if f"`{key}`" not in MANUAL
    ] == []
    assert parse_config(re.search(r"```toml\n(.*?)```", MANUAL, re.S)[1]).accounts


def test_ci():
    ci = load_config("ci")
    assert (ci.start_ns, ci.speed, ci.venues, ci.quotes) == (10 * HOUR, 0, [Venue("ARCA")], {})
    closes = {listing.symbol: listing.previous_close for listing in ci.listings}
    assert closes == {"ZVZZT": 100_000, "AAPL": 2_000_000, "MSFT": 4_000_000}
    assert ci.sessions.heartbeat_timeout > 20 * SECOND
    assert not ci.any_login.cancel_on_disconnect
    assert not ci.settings.price_bands


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ("1.15", 11_500),
        ('"$1.15"', 11_500),
        ("7", 70_000),
        ("1_000.0001", 10_000_001),
        ("1e2", 10**6),
    ],
)
def test_a_price_is_exact(text, price):
    assert parse_config(f"{LEAST}previous-close = {text}").listings == [Listing("A", price)]


def test_toml_values_and_scenario_words_mean_the_same():
    typed = parse_config(f"{LEAST}[clock]\nstart = 09:30:00.5\n[market]\nprice-bands = true")
    words = parse_config(f'{LEAST}[clock]\nstart = "9:30:00.5"\n[market]\nprice-bands = "on"')
    assert typed.start_ns == words.start_ns == 34_200_500_000_000
    assert typed.settings == words.settings == Settings(price_bands=True)


def test_port_words():
    words = {"post-only-own": "adjust", "post-only": "Cancel", "slid": "show", "max-notional": "5"}
    assert make_port(PortKind.FIXED, "A", words) == Port(
        PortKind.FIXED, "A", Slid.SHOW, cancel_post_only_for_away_quote=True, max_notional=50_000
    )
    with pytest.raises(ValueError, match="slide: no such port setting"):
        make_port(PortKind.FIXED, "A", {"slide": "show"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("tier = ", "at line 3"),
        (
            "previous_close = 1",
            "symbols.A.previous_close: unknown key; did you mean previous-close?",
        ),
        ("previous-close = 1.00001", "symbols.A.previous-close: '1.00001' is not a price"),
        ("previous-close = nan", "symbols.A.previous-close: 'NaN' is not a price"),
        ("previous-close = 1e999999", "symbols.A.previous-close: "),
        ("previous-close = 200000", "above the highest price"),
        ("tier = 3", "symbols.A.tier: "),
        ('quotes.BATS = "- -"', "symbols.A.quotes.BATS: there is no [venues.BATS]"),
        ('quotes.X = "10.00"\n[venues.X]', "symbols.A.quotes.X: '10.00' is not a quote"),
        ("[symbols.a]", "symbols.a: it is given twice"),
        ("[symbols.TOOLONGNAME]", "must be 1 to 8 ASCII characters"),
        ("[clocks]", "clocks: unknown key; did you mean clock?"),
        ('[clock]\nstart = "25:00"', "clock.start: '25:00' is not a time of day"),
        ("[clock]\nspeed = -1", "clock.speed: '-1' is not a speed"),
        ("[market]\nrulebook = 2020", "market.rulebook: '2020' is not one of 2019, current"),
        ("[accounts.B]", "accounts.B: Object missing required field `password`"),
        ('[accounts.B]\npassword = "elevenchars"', "accounts.B.password: at most 10"),
        ('[accounts.B]\npassword = ""\nslid = "x"', "accounts.B.slid: 'x' is not one of stay,"),
        ('[accounts.B]\npassword = ""\nfirms = ["FIVER"]', "accounts.B.firms: 'FIVER' must be"),
        ("[network]\nouch42 = 70000", "network.ouch42: '70000' is not a port"),
        ('[network]\nmold = "0.0.0.0:5"', "network.mold: '0.0.0.0:5' is not a multicast group"),
        (
            "[sessions]\nheartbeat-timeout = 15",
            "sessions.heartbeat-timeout: '15' is not a duration",
        ),
        ("[limits]\nconnections = 0", "limits.connections: Expected `int` >= 1"),
        pytest.param("x = " + "[" * 5000, "nested too deeply", id="nested"),
    ],
)
def test_a_fault_names_its_place_and_cause(text, message):
    with pytest.raises(InputError, match=rf"^my\.toml: .*{re.escape(message)}"):
        parse_config(f"{LEAST}{text}\n", "my.toml")


@pytest.mark.parametrize(
    ("text", "message"), [("", "symbols: "), ("[symbols.A]", "nobody can log")]
)
def test_an_unusable_market_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_config(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_as_people_save_it(tmp_path, encoding):
    text = f"# caf\xe9\n{LEAST}\tprevious-close\t= 2\n".replace("\n", "\r\n")
    (path := tmp_path / "my.toml").write_bytes(text.encode(encoding))
    assert load_config(str(path)).listings == [Listing("A", 20_000)]


def test_a_missing_file_lists_the_bundled_configs():
    with pytest.raises(InputError, match=r"nosuch: no such file.*\bci, .*demo"):
        load_config("nosuch")
