"""The suite runs twice, and each run must really be of the build that it claims."""

import ast
import os
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from bellcross import exchange

SETUP = Path(__file__).parents[1] / "setup.py"
INSTALLED = Path(exchange.__file__).parents[1]


def hot_patterns():
    for node in ast.parse(SETUP.read_text()).body:
        if isinstance(node, ast.Assign) and node.targets[0].id == "COMPILED":
            return ast.literal_eval(node.value)
    raise AssertionError("setup.py has no COMPILED")


def test_the_hot_modules_are_compiled_in_the_compiled_run_alone():
    wanted = os.environ.get("BELLCROSS_COMPILE") == "1"
    for pattern in hot_patterns():
        paths = [path for path in INSTALLED.glob(pattern) if path.name != "__init__.py"]
        assert paths, f"{pattern} in setup.py matches nothing"
        for path in paths:
            module = import_module(
                ".".join(path.relative_to(INSTALLED.parent).with_suffix("").parts)
            )
            assert module.__file__.endswith(tuple(EXTENSION_SUFFIXES)) == wanted, module
