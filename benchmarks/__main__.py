"""`python -m benchmarks [NAME...]`, which `make bench` runs on the compiled wheel."""

import argparse
import os
import pkgutil
import platform
import re
import sys
from importlib import import_module

from bellcross.exchange.engine import book
from benchmarks import suite
from benchmarks.growth import LIMIT, Growth
from benchmarks.measure import Disagreement, Plan


def main() -> None:
    known = [module.name for module in pkgutil.iter_modules(suite.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}")
    parser.add_argument("--operations", type=_positive, default=Plan.operations)
    parser.add_argument("--runs", type=_positive, default=Plan.runs, help="of each side")
    parser.add_argument("--seed", type=int, default=Plan.seed)
    growth = parser.add_argument_group("growth benchmarks")
    growth.add_argument("--cases", type=_pattern, default="", help="a regular expression")
    growth.add_argument("--size", type=_positive, default=0, help="N, in place of each case's own")
    growth.add_argument(
        "--patience", type=_positive, default=Plan.patience_s, help="CPU seconds for each case"
    )
    growth.add_argument("--every-kind", action="store_true", help="each attribute on every type")
    chosen = parser.parse_args()
    if unknown := set(chosen.names) - set(known):
        parser.error(f"no benchmark is named {', '.join(unknown)}: choose from {', '.join(known)}")
    plan = Plan(
        chosen.operations,
        chosen.runs,
        chosen.seed,
        chosen.cases,
        chosen.size,
        chosen.patience,
        chosen.every_kind,
    )
    build = "uncompiled" if book.__file__.endswith(".py") else "compiled"
    print(f"bellcross {build}, Python {platform.python_version()}, {os.cpu_count()} cores")
    print(f"{plan.operations:,} operations; median (least to most) of {plan.runs} interleaved runs")
    growths = []
    for name in chosen.names or known:
        try:
            for ratio in import_module(f"{suite.__name__}.{name}").run(plan):
                if isinstance(ratio, Growth):
                    growths.append(ratio)
                else:
                    print()
                print(f"{name}: {ratio}", flush=True)
        except Disagreement as error:
            sys.exit(f"{name}: {error}")
    if plan.cases and not growths:
        sys.exit(f"no case's name matches {plan.cases}")
    if over := sum(each.over for each in growths):
        sys.exit(f"{over:,} of {len(growths):,} cases are OVER {LIMIT} times the work")


def _pattern(text: str) -> str:
    try:
        return re.compile(text).pattern
    except re.error as error:
        raise argparse.ArgumentTypeError(f"not a regular expression: {error}") from None


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


if __name__ == "__main__":
    main()
