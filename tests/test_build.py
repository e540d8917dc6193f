"""The suite runs twice, and each run must really be of the build that it claims."""

import ast
import os
import subprocess
import sys
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.metadata import version
from pathlib import Path

from bellcross import exchange

SETUP = Path(__file__).parents[1] / "setup.py"
INSTALLED = Path(exchange.__file__).parents[1]
IS_COMPILED = os.environ.get("BELLCROSS_COMPILE") == "1"


def listed(name):
    for node in ast.parse(SETUP.read_text()).body:
        if isinstance(node, ast.Assign) and node.targets[0].id == name:
            return ast.literal_eval(node.value)
    raise AssertionError(f"setup.py has no {name}")


def test_the_hot_modules_are_compiled_in_the_compiled_run_alone():
    for pattern in listed("COMPILED"):
        paths = [one for one in INSTALLED.glob(pattern) if one.name not in listed("NEVER_COMPILED")]
        assert paths, f"{pattern} in setup.py matches nothing"
        for path in paths:
            module = import_module(
                ".".join(path.relative_to(INSTALLED.parent).with_suffix("").parts)
            )
            assert module.__file__.endswith(tuple(EXTENSION_SUFFIXES)) == IS_COMPILED, module


def test_version_says_which_build_it_is():
    said = subprocess.check_output([sys.executable, "-m", "bellcross.exchange", "--version"])
    build = "compiled" if IS_COMPILED else "uncompiled"
    assert said.decode().startswith(f"bellcross {version('bellcross')} ({build}, Python 3.")
