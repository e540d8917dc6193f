import codecs

import pytest

from bellcross.exchange.common.errors import InputError
from bellcross.exchange.common.spreadsheet import as_text
from bellcross.exchange.tools.batch.holdings import Holding
from bellcross.exchange.tools.batch.plan import read_plan
from bellcross.exchange.tools.batch.run import Result, perform
from bellcross.exchange.tools.batch.table import Table

PLAN = 'bot = "{python} bot.py"\nconfig = "my.toml"\nwatch = ["lib*.py"]\nseeds = 2\n'
CONFIG = "[any-login]\n[symbols.A]\n"


@pytest.fixture
def plan(tmp_path):
    for name, text in {"bot.py": "", "lib.py": "", "my.toml": CONFIG, "plan.toml": PLAN}.items():
        (tmp_path / name).write_text(text)
    return tmp_path / "plan.toml"


@pytest.mark.parametrize(
    ("name", "text", "kept"),
    [
        ("plan.toml", PLAN.replace("2", "[2, 5, 1, 2]"), 2),
        ("plan.toml", PLAN + 'timeout = "1h"  # Longer.', 2),
        ("bot.py", "", 2),
        ("plan.toml", PLAN + 'until = "16:00"', 0),
        ("plan.toml", PLAN + "speed = 0.5", 0),
        ("bot.py", "pass", 0),
        ("lib.py", "pass", 0),
        ("my.toml", CONFIG + "tier = 2", 0),
    ],
)
def test_a_run_is_kept_unless_what_decides_it_has_changed(plan, name, text, kept):
    output = plan.with_suffix(".csv")
    with Table(output, runs := read_plan(plan)) as table:
        for run in runs:
            table.add(run, Result([Holding()]))
    plan.with_name(name).write_text(text)
    with Table(output, read_plan(plan)) as table:
        table.recall()
        assert len(table.results) == kept


def test_a_plan_saved_on_windows_reads_the_same(plan):
    clean = read_plan(plan)
    plan.write_bytes(codecs.BOM_UTF16_LE + PLAN.replace("\n", "\r\n").encode("utf-16-le"))
    assert read_plan(plan) == clean


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("seeds = 1", "missing required field `bot`"),
        ('bot = "true"', "there is nothing to run"),
        ('bot = "true"\nday = 1', "day: unknown key; did you mean days"),
        ('bot = "true"\nseeds = 100001', "seeds: .* <= 100000"),
        ("bot = []\nseeds = 1", "bot: give a command"),
        ('bot = "true \'"\nseeds = 1', "bot: No closing quotation"),
        ('bot = "./bot.py"\nseeds = 1', "bot: ./bot.py is not a program"),
        ('bot = "true"\ndays = "*.gz"', r"days: no file matches \*.gz"),
        ('bot = "true"\nseeds = 1\nconfig = "nosuch"', "nosuch: no such file"),
        ('bot = "true"\nseeds = 1\nserve = ["--seed=1"]', "serve: --seed cannot be given"),
        ('bot = "true"\nseeds = 1\nserve = ["\\u0000"]', "serve: "),
        ('bot = "true"\nseeds = 1\nuntil = "4pm"', "until: '4pm' is not a time of day"),
    ],
)
def test_a_fault_is_named(plan, text, cause):
    plan.write_text(text)
    with pytest.raises(InputError, match=cause):
        read_plan(plan)


def test_a_run_that_takes_too_long_fails(plan):
    plan.write_text('bot = "sleep 600"\nconfig = "ci"\nseeds = 1\ntimeout = "50ms"')
    assert perform(read_plan(plan)[0], lambda: False).cause.startswith("timed out after 0.05s")


def test_another_file_is_not_replaced_and_two_batches_do_not_share_a_table(plan):
    with pytest.raises(InputError, match="not a table of results"), Table(plan, []):
        pass
    assert plan.read_text() == PLAN
    output = plan.with_suffix(".csv")
    with Table(output, []), pytest.raises(InputError, match="another batch"), Table(output, []):
        pass


def test_an_interrupted_table_keeps_what_finished_and_a_torn_record_is_due_again(plan):
    output, (first, second) = plan.with_suffix(".csv"), read_plan(plan)
    table = Table(output, [first, second]).__enter__()
    table.add(second, Result())
    table.__exit__(KeyboardInterrupt)
    assert output.read_text().splitlines()[1:] == [",1,not run,,,,,,,,,", ",2,ok,,,0,0,0,0,0,0,"]
    (table.folder / f"{first.key}.json").write_text("[{")
    with Table(output, [first, second]) as table:
        table.recall()
        assert list(table.results) == [second.key]


@pytest.mark.parametrize(
    ("text", "cell"),
    [("@A", "'@A"), (" +1", "' +1"), ("\t=1", r"\t=1"), ("a\r=1", r"a\r=1"), ("BAC-Q", "BAC-Q")],
)
def test_text_is_never_a_formula(text, cell):
    assert as_text(text) == cell
