"""`bellcross run --junit`."""

import subprocess
import sys
from xml.etree import ElementTree

GOOD = "symbol ZVZZT\norder A buy 100@10\nexpect A state=live\n"


def run(folder, *words):
    command = [sys.executable, "-m", "bellcross.exchange", "run", *words]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_each_file_is_a_case_and_its_text_stays_text(tmp_path):
    odd = 'a<b>&"\x01\udcff\uffff.scn'
    (tmp_path / "good.scn").write_text(GOOD)
    (tmp_path / odd).write_text(GOOD + "expect A open=1\nexpect A filled=2\n")
    (tmp_path / "broken.scn").write_text("]]></error>\x1b\n")
    done = run(tmp_path, "-q", "--junit", "out/r.xml", "good.scn", odd, "broken.scn", "absent.scn")
    assert done.returncode == 2
    (suite,) = ElementTree.parse(tmp_path / "out/r.xml").getroot()
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["4", "1", "2"]
    good, failed, broken, absent = suite
    assert (good.get("name"), good.get("assertions"), list(good)) == ("good.scn", "1", [])
    assert failed.get("name") == r'a<b>&"\x01\udcff\uffff.scn'
    first, second = failed.findtext("failure").splitlines()
    assert first.endswith(":4: A: expected open=1, found open=100")
    assert second.endswith(":5: A: expected filled=2, found filled=0")
    assert "A accepted" in failed.findtext("system-out")
    assert "]]></error>" in broken.find("error").get("message")
    assert "absent.scn" in absent.findtext("error")


def test_only_a_report_is_replaced(tmp_path):
    (tmp_path / "a.scn").write_text(GOOD)
    for target, cause in [("a.scn", "is not XML"), (".", "cannot be written")]:
        done = run(tmp_path, "--junit", target, "a.scn")
        assert (done.returncode, done.stdout, cause in done.stderr) == (2, "", True)
    assert (tmp_path / "a.scn").read_text() == GOOD
    (tmp_path / "r.xml").write_text("<old/>")
    assert run(tmp_path, "--junit", "r.xml", "a.scn").returncode == 0
    assert ElementTree.parse(tmp_path / "r.xml").getroot().get("tests") == "1"
