"""The results of scenario files as JUnit XML, which CI servers show as tests."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from xml.etree import ElementTree

from ..common.text_file import printable


@dataclass
class Case:
    """One scenario file's result."""

    file: str
    seconds: float = 0
    expectations: int = 0
    failures: list[str] = field(default_factory=list)
    error: str = ""  # Why it could not be played.
    timeline: Sequence[str] = ()


def report(cases: Sequence[Case], suite_name: str) -> bytes:
    totals = {
        "tests": str(len(cases)),
        "failures": str(sum(bool(case.failures) for case in cases)),
        "errors": str(sum(bool(case.error) for case in cases)),
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name=suite_name, skipped="0")
    for case in cases:
        _add(suite, case, suite_name)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _add(suite: ElementTree.Element, case: Case, suite_name: str) -> None:
    # XML cannot hold most control characters, even as references, so `printable` spells them.
    test = ElementTree.SubElement(
        suite, "testcase", classname=suite_name, name=printable(case.file),
        time=f"{case.seconds:.3f}", assertions=str(case.expectations),
    )  # fmt: skip
    if causes := [case.error] if case.error else case.failures:
        tag, kind = ("error", "unplayable") if case.error else ("failure", "expectation")
        fault = ElementTree.SubElement(test, tag, type=kind, message=printable(causes[0]))
        fault.text = "\n".join(map(printable, causes))
        ElementTree.SubElement(test, "system-out").text = "\n".join(map(printable, case.timeline))
