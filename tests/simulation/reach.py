"""Measures which lines of the engine the days reach. It needs the uncompiled source."""

import ast
from contextlib import contextmanager
from pathlib import Path

from bellcross.exchange.engine import engine

_ENGINE = Path(engine.__file__).resolve().parent  # Coverage follows the links in bellcross/.
IS_COMPILED = not engine.__file__.endswith(".py")


def _coverage():
    from coverage import Coverage

    return Coverage(data_file=None, config_file=False, include=f"{_ENGINE}/*")


@contextmanager
def measuring(lines):
    """Adds each file and line that is run to the set."""
    coverage = _coverage()
    with coverage.collect():
        yield
    data = coverage.get_data()
    lines.update((file, line) for file in data.measured_files() for line in data.lines(file))


def never_reached(lines):
    """By file, the statements in functions that never ran. Also how many there are in all."""
    coverage, missed, total = _coverage(), {}, 0
    for file in sorted(_ENGINE.rglob("*.py")):
        inside = {
            line
            for node in ast.walk(ast.parse(file.read_text()))
            if isinstance(node, ast.FunctionDef)
            for line in range(max(node.body[0].lineno, node.lineno + 1), node.end_lineno + 1)
        }
        statements = inside.intersection(coverage.analysis2(str(file))[1])
        total += len(statements)
        if unreached := sorted(line for line in statements if (str(file), line) not in lines):
            missed[str(file.relative_to(_ENGINE))] = unreached
    return missed, total
