import json
import os
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bellcross.exchange.cli import app
from bellcross.exchange.common.errors import InputError
from bellcross.exchange.tools.certify.certification import CHECKLISTS

PAGE = (Path(__file__).parents[3] / "docs/certify.md").read_text()
COMMAND = [sys.executable, "-m", "bellcross.exchange", "certify"]


def certify(folder, *words):
    return subprocess.run([*COMMAND, *words], cwd=folder, capture_output=True, text=True)


def outcomes(path):
    return {one["step"]: one["outcome"] for one in json.loads(path.read_text())["steps"]}


def test_the_manuals_pipe_passes_and_prints_the_manuals_words(tmp_path):
    (pipe,) = re.findall("```sh\n(.*?)\n```", PAGE)
    shown = re.search(
        r"```text\n\$ bellcross certify ouch42 (--only \S+) .*?\n(.*?)```", PAGE, re.S
    )
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", pipe.replace("--json", f"--json {shown[1]}")],
        cwd=tmp_path, capture_output=True, text=True,
        env=os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"},
    )  # fmt: skip
    assert done.returncode == 0, done.stderr
    printed = re.sub(r":\d+", "", done.stderr)
    assert all(part in printed for part in re.sub(r":\d+", "", shown[2]).split("...\n"))
    report = json.loads((tmp_path / "certify-ouch42.json").read_text())
    text = (tmp_path / "certify-ouch42.txt").read_text()
    assert (report["passed"], report["complete"]) == (True, False)
    assert text.startswith("ouch42: PASSED IN PART (2 passed, 12 skipped)\n")
    assert "not Nasdaq's" in report["notice"]
    assert report["notice"] in text
    assert re.search(r"primary > client #\d ouch42 Executed", text)
    assert "password=***" in text


def test_with_no_client_the_first_step_times_out_and_no_other_is_run(tmp_path):
    done = certify(tmp_path, "rash", "--timeout", "0.1", "--skip", "halt", "--report", "out")
    assert done.returncode == 1
    assert "timed out after 0.1 s, waiting for a login" in done.stdout
    found = outcomes(tmp_path / "out.json")
    others = [found.pop(step) for step in ("login", "replace", "halt")]
    assert others == ["failed", "not applicable", "skipped"]
    assert set(found.values()) == {"not run"}


def test_an_interrupted_run_fails_and_leaves_its_report(tmp_path):
    command = [*COMMAND, "itch", "--json"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        start = json.loads(process.stdout.readline())
        process.send_signal(signal.SIGINT)
        assert process.wait() == 1
    assert list(start["addresses"]) == ["mold", "mold_b", "rerequest", "answers"]
    assert set(outcomes(tmp_path / "certify-itch.json").values()) == {"not run"}


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("ouch", "'ouch' is not one of ouch42, "),
        ("itch --only halt", "itch has no step 'halt': it has join, "),
        ("fix --skip login", "login cannot be skipped"),
        ("fix --timeout nan", "--timeout must be above 0"),
        ("fix --report no/such", "no/such.txt: cannot be written"),
    ],
)
def test_a_bad_option_is_named(tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=cause):
        CliRunner().invoke(app, ["certify", *words.split()], catch_exceptions=False)


def test_a_port_that_is_taken_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = certify(tmp_path, "fix", "--port", str(port))
    assert (done.returncode, done.stdout) == (2, "")
    assert f"cannot open 127.0.0.1:{port}: address already in use" in done.stderr


def test_the_manual_names_every_checklist_and_step():
    for name, checklist in CHECKLISTS.items():
        assert all(f"`{word}`" in PAGE for word in [name, *(one.name for one in checklist.steps)])
