"""`python -m benchmarks [NAME...]`, which `make bench` runs on the compiled wheel."""

import argparse
import os
import pkgutil
import platform
import sys
from importlib import import_module

from benchmarks import suite
from benchmarks.measure import Disagreement, Plan
from exchange.engine import book


def main() -> None:
    known = [module.name for module in pkgutil.iter_modules(suite.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}")
    parser.add_argument("--operations", type=_positive, default=Plan.operations)
    parser.add_argument("--runs", type=_positive, default=Plan.runs, help="of each side")
    parser.add_argument("--seed", type=int, default=Plan.seed)
    chosen = parser.parse_args()
    if unknown := set(chosen.names) - set(known):
        parser.error(f"no benchmark is named {', '.join(unknown)}: choose from {', '.join(known)}")
    plan = Plan(chosen.operations, chosen.runs, chosen.seed)
    build = "uncompiled" if book.__file__.endswith(".py") else "compiled"
    print(f"bellcross {build}, Python {platform.python_version()}, {os.cpu_count()} cores")
    print(f"{plan.operations:,} operations; median (least to most) of {plan.runs} interleaved runs")
    for name in chosen.names or known:
        try:
            for ratio in import_module(f"{suite.__name__}.{name}").run(plan):
                print(f"\n{name}: {ratio}", flush=True)
        except Disagreement as error:
            sys.exit(f"{name}: {error}")


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


if __name__ == "__main__":
    main()
