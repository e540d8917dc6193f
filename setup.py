"""Compiles the hot modules with mypyc, and installs plain Python where that is not possible.

BELLCROSS_COMPILE=1 makes a failed compilation an error; BELLCROSS_COMPILE=0 skips it.
"""

import os
import sys
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

COMPILED = [
    "protocol/generated/*.py",
    "protocol/digits.py",
    "protocol/fix/*.py",
    "protocol/soup_lines.py",
    "protocol/soup_server.py",
    "exchange/engine/**/*.py",
    "exchange/common/stream.py",
    "exchange/feeds/*.py",
    "exchange/flow/formats/csv_table.py",
    "exchange/flow/formats/databento_csv.py",
    "exchange/flow/formats/databento_mbo.py",
    "exchange/flow/formats/itch_reader.py",
    "exchange/flow/formats/lobster*.py",
    "exchange/flow/recording.py",
    "exchange/flow/replay/cursor.py",
    "exchange/flow/replay/live_orders.py",
    "exchange/flow/replay/past.py",
    "exchange/flow/verify/recorded_book.py",
    "exchange/flow/verify/verdict.py",
    "exchange/flow/verify/verifier.py",
    "exchange/gateway/**/*.py",
    "exchange/audit/drop_copy.py",
    "exchange/audit/event_*.py",
    "exchange/audit/live_order.py",
    "exchange/audit/positions.py",
    "exchange/audit/recorder.py",
    "exchange/core/core.py",
    "exchange/server/clock.py",
    "exchange/server/driver.py",
    "exchange/server/market_data/glimpse.py",
    "exchange/server/market_data/multicast.py",
    "exchange/server/market_data/subscriber.py",
    "exchange/server/tcp/*.py",
]
CHOICE = os.environ.get("BELLCROSS_COMPILE", "")


def hot_modules() -> list[str]:
    paths = {path for pattern in COMPILED for path in Path("bellcross").glob(pattern)}
    return sorted(str(path) for path in paths if path.name != "__init__.py")


class CompileIfPossible(build_ext):
    """All of the modules or none: they share one library, so half a build cannot be imported."""

    def run(self) -> None:
        self.extensions = []
        if self.editable_mode:  # A stale extension would hide every later edit.
            return
        from mypyc.build import mypycify

        flags = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
        try:
            self.distribution.ext_modules = mypycify(
                [*flags, *hot_modules()], group_name="bellcross", opt_level="2", debug_level="0"
            )
            for extension in self.distribution.ext_modules:
                # GCC rereads the file for this warning, which would take most of the build.
                extension.extra_compile_args.append("-Wno-misleading-indentation")
                if sys.platform == "linux":  # Most of its calls go into libpython.
                    extension.extra_compile_args.append("-fno-plt")
                # In a file this large, GCC would otherwise leave tiny helpers as calls.
                extension.extra_compile_args.append("--param=early-inlining-insns=20")
            self.swig_opts = None
            self.finalize_options()
            super().run()
        except (Exception, SystemExit) as error:
            if CHOICE == "1":
                raise
            for output in self.get_outputs():
                Path(output).unlink(missing_ok=True)
            self.extensions = []
            print(f"warning: installing bellcross uncompiled: {error}", file=sys.stderr)


setup(
    packages=find_packages(include=["bellcross*"]),
    # A placeholder: mypyc is slow, so the real list is made only when a wheel is built.
    ext_modules=[] if CHOICE == "0" else [Extension("bellcross__mypyc", [])],
    cmdclass={"build_ext": CompileIfPossible},
)
