"""`bellcross run`: its exit status, its messages and its timeline."""

import re
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from bellcross.exchange.cli import app

START = "symbol ZVZZT previous-close=10.00\nvenue ARCA\norder A buy 100@10.00\n"
HOLDS, FAILS = START + "expect A open=100\n", START + "expect A open=200\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Plays each text as a file: 1.scn, 2.scn and so on. `None` is a file that is not there."""
    monkeypatch.chdir(tmp_path)

    def run(*texts, options=()):
        names = [f"{number}.scn" for number in range(1, len(texts) + 1)]
        for name, text in zip(names, texts, strict=True):
            if text is not None:
                (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return CliRunner().invoke(app, ["run", *options, *names], catch_exceptions=False)

    return run


def test_the_real_process_gives_the_worst_status_and_plays_every_file(tmp_path):
    (tmp_path / "fails.scn").write_text(FAILS)
    files = [tmp_path / "missing.scn", tmp_path / "fails.scn"]
    command = [sys.executable, "-m", "bellcross.exchange", "run", *files]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2
    assert done.stderr == f"bellcross: {files[0]}: cannot be read: No such file or directory\n"
    assert f"{files[1]}:4: A: expected open=200, found open=100" in done.stdout


@pytest.mark.parametrize(
    ("texts", "status"),
    [
        ([HOLDS, HOLDS], 0),  # The second would repeat an ID, were its exchange not fresh.
        ([START + "order B buy 0@10.00\n"], 0),
        ([FAILS, HOLDS], 1),
        ([HOLDS, None], 2),
        ([b"\x7fELF\0\0\1"], 2),
        ([FAILS + "nonsense\n"], 2),
    ],
)
def test_exit_status(run, texts, status):
    assert run(*texts).exit_code == status


@pytest.mark.parametrize(
    ("expectation", "expected", "found"),
    [
        ("A state=filled", "state=filled", "state=live"),
        ("A open=100 filled=1", "filled=1", "filled=0"),
        ("A ranked=10.01 shown=none", "ranked=10.01 shown=none", "ranked=10.00 shown=10.00"),
        ("A liquidity=added", "liquidity=added", "liquidity=none"),
        ("A reason=slid", "reason=slid", "reason=none"),
        ("fills A 100@10.00/ARCA", "100@10.00/ARCA", "none"),
        ("routes A 100/ARCA", "100/ARCA", "none"),
        ("bbo - 100@10.00", "- 100@10.00", "100@10.00 -"),
        ("nbbo - -", "- -", "100@10.00 -"),
        ("cross 100@10.00", "100@10.00", "none"),
        ("noii paired=0", "paired=0", "nothing published"),
        ("official open=10.00", "open=10.00", "open=none"),
        ("bands 9.50 10.50", "9.50 10.50", "none"),
        ("trading halted", "halted", "trading"),
        ("short-sale-test on", "on", "off"),
    ],
)
def test_every_expectation_can_fail(run, expectation, expected, found):
    done = run(f"{START}expect {expectation}\nexpect A state=live\n", options=["--quiet"])
    failure, summary = done.stdout.splitlines()
    assert done.exit_code == 1
    assert re.fullmatch(f"FAILED 1.scn:4: .*: expected {expected}, found {found}", failure)
    assert summary == "1 of 2 expectations hold"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("ordr B buy 100@10.00", "did you mean 'order'"),
        ("market futures", "'futures'"),
        ("symbol ZVZZT previous-close=11.00", "another previous-close"),
        ("symbol TOOLONGNAME", "'TOOLONGNAME'"),
        ("venue BATS latency=5", "not a duration"),
        ("routing-table scan NOWHERE", "NOWHERE"),
        ("strategy mine quick=yes", "'quick'"),
        ("port P protocol=qix", "'qix'"),
        ("port P slid=sideways", "'sideways'"),
        ("set colour=red", "'colour'"),
        ("set rulebook=current", "cannot change"),
        ("at 25:00:00", "not a time"),
        ("at 09:00:00", "cannot go back"),
        ("wait 15h", "midnight"),
        ("quote BATS - -", "'BATS'"),
        ("quote ARCA 100@10.00", "the offer is missing"),
        ("hidden BATS buy 100", "BATS"),
        ("order A buy 100@10.00", "already an order A"),
        ("order B purchase 100@10.00", "'purchase'"),
        ("order B buy 1,000@10.00", "'1,000'"),
        ("order B buy 100@10,00", "10,00"),
        ("order B buy 100@10.00001", "10.00001"),
        ("order B buy 100@10.00 hidden", "'hidden'"),
        ("order B buy 100@10.00 post-only melo", "one type"),
        ("order B buy 100@10.00 tif=ioc tif=day", "twice"),
        ("order B buy 100@10.00 port=P", "port 'P'"),
        ("cancel B", "order 'B'"),
        ("cancel A 50", "'50'"),
        ("replace A B", "the new size is missing"),
        ("modify A sell 100", "must stay one"),
        ("trade-now B", "order 'B'"),
        ("halt now", "'now'"),
        ("release", "not halted"),
        ("resume", "not halted"),
        ("launch 10.00", "not halted"),
        ("pause sideways", "'sideways'"),
        ("index high", "high"),
        ("short-sale-test maybe", "'maybe'"),
        ("expect B state=live", "order 'B'"),
        ("expect A", "nothing is expected"),
        ("expect A state=alive", "did you mean 'live'"),
        ("expect fill A none", "did you mean 'fills'"),
        ("\x1b[2J", r"\x1b[2J"),
    ],
)
def test_a_line_that_cannot_be_played_is_named_with_its_cause(run, line, cause):
    done = run(f"{START}\n# Blank lines and comments count.\n{line}\n")
    assert done.exit_code == 2
    assert done.stderr.startswith("bellcross: 1.scn:6: ")
    assert cause in done.stderr
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize(
    "saved",
    [
        HOLDS.encode("utf-8-sig"),
        HOLDS.encode("utf-16"),
        HOLDS.replace("\n", "\r\n"),
        HOLDS.replace("\n", "\r"),
        HOLDS.replace(" ", "\t").rstrip(),
        HOLDS.replace(" ", "\xa0"),
        HOLDS.replace("\n", " # caf\xe9\n").encode("cp1252"),
        HOLDS.upper(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(run, saved):
    assert run(saved, options=["--quiet"]).stdout == "1 of 1 expectations hold\n"


# Each statement, and words from what the timeline must say before the next.
TIMELINE = [
    ("market equities", ""),
    ("set index-close=3000", ""),
    ("venue ARCA midpoint=yes latency=2ms", ""),
    ("strategy far book-first=no", ""),
    ("routing-table far ARCA", ""),
    ("port P protocol=ouch42", ""),
    ("symbol NEW ipo-price=20.00", "NEW halted"),
    ("symbol ZVZZT previous-close=10.00", ""),
    ("at 11:00", ""),
    ("quote ARCA 100@9.99 100@10.03", "NBBO 100@9.99 100@10.03"),
    ("hidden ARCA sell 100", ""),
    ("order A buy 100 non-displayed peg=midpoint route=midp", "A routes 100@10.03 to ARCA"),
    ("wait 2ms", "A buys 100@10.01/ARCA"),
    ("order R buy 100@10.03 route=far", "R accepted at 10.03\n"),
    ("cancel R leave=50", "until its shares come back"),
    ("wait 3ms", "R buys 100@10.03/ARCA"),
    ("order X buy 100@10.005", "[off-tick, Rule 4701(k)]"),
    ("cancel X", "ignored"),
    ("order B sell 500@10.02 non-displayed port=P", "B accepted at 10.02, hidden"),
    ("cancel B leave=400", "B cancelled 100, 400 left"),
    ("modify B short 300", "short 300"),
    ("replace B C 200@10.02", "C replaces B"),
    ("order D buy 100@10.02 post-only", "D accepted at 10.02"),
    ("trade-now C", "C sells 100@10.02 (removed), 100 left"),
    ("short-sale-test on", "Rule 4763"),
    ("halt", "ZVZZT halted"),
    ("resume", "ZVZZT is trading"),
    ("pause up", "ZVZZT paused"),
    ("symbol NEW", ""),
    ("order E buy 100@20.00", ""),
    ("order F sell 100@20.00", ""),
    ("release", "NEW quotation only"),
    ("wait 10m", "paired=100"),
    ("launch 20.00 up=0.10 down=0.10", "100@20.00"),
    ("index 2790", "Level 1 circuit breaker"),
    ("expect E state=filled", "ok"),
]


def test_the_timeline_follows_each_statement_with_its_effects(run):
    done = run("\n".join(statement for statement, _ in TIMELINE))
    assert done.exit_code == 0
    rest = done.stdout
    for statement, effect in reversed(TIMELINE):
        rest, found, told = rest.rpartition(f" {statement}" + ("  " if effect == "ok" else "\n"))
        assert found
        assert effect in told + "\n", statement
