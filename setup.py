"""Compiles the hot modules with mypyc, and installs plain Python where that is not possible.

BELLCROSS_COMPILE=1 makes a failed compilation an error; BELLCROSS_COMPILE=0 skips it.
MYPYC_OPT_LEVEL=0 builds sooner, and runs slower.
"""

import os
import re
import shutil
import sys
from contextlib import chdir
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

COMPILED = [
    "protocol/generated/*.py",
    "protocol/digits.py",
    "protocol/words.py",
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
    "exchange/flow/prepared/cursor.py",
    "exchange/flow/prepared/encoder.py",
    "exchange/flow/prepared/numbers.py",
    "exchange/flow/recording.py",
    "exchange/flow/replay/*.py",
    "exchange/flow/verify/recorded_book.py",
    "exchange/flow/verify/verdict.py",
    "exchange/flow/verify/verifier.py",
    "exchange/gateway/**/*.py",
    "exchange/audit/drop_copy.py",
    "exchange/audit/event_*.py",
    "exchange/audit/positions.py",
    "exchange/audit/recorder.py",
    "exchange/core/core.py",
    "exchange/core/inputs.py",
    "exchange/core/latency/*.py",
    "exchange/core/script_recorder.py",
    "exchange/core/set_up.py",
    "exchange/core/state.py",
    "exchange/server/alarm.py",
    "exchange/server/clock.py",
    "exchange/server/committer.py",
    "exchange/server/driver.py",
    "exchange/server/pacer.py",
    "exchange/server/market_data/glimpse.py",
    "exchange/server/market_data/multicast.py",
    "exchange/server/market_data/subscriber.py",
    "exchange/server/tcp/*.py",
]
NEVER_COMPILED = ["__init__.py", "registry.py"]  # `--help` reads the second, and must be quick.
# The small functions that every order passes through, by their names in C.
INLINED = re.compile(
    "__(book|chain|codes|completion|cursor|digits|engine|equity_terms|event_log|event_records"
    "|fields|int_table|last_sale|level|live_day|live_orders|market|numbers|order|ouch|ouch42"
    "|ouch42_terms|ouch50|ouch50_options|ouch50_reports|ouch50_terms|plain|positions|recorder|side"
    "|soup_translator|terms|translator|used_tokens|words)___"
    "|Stream___begin|itch50___write_(add_order|order_delete)$"
)
MOST_INLINED_STATEMENTS = 150
CHOICE = os.environ.get("BELLCROSS_COMPILE", "")
# The links in bellcross/ serve a clone and its tools. A build does without them, since an sdist
# and some checkouts do not keep links.
FOLDERS = {f"bellcross.{name}": name for name in ("clients", "configs", "exchange", "protocol")}


def packages() -> list[str]:
    inner = [f"{name}.{one}" for name, folder in FOLDERS.items() for one in find_packages(folder)]
    return ["bellcross", *FOLDERS, *inner]


def hot_modules() -> list[str]:
    paths = {path for pattern in COMPILED for path in Path("bellcross").glob(pattern)}
    return sorted(str(path) for path in paths if path.name not in NEVER_COMPILED)


def inline_small_functions(source: Path) -> None:
    """Has the C compiler inline them. By itself it takes their error paths for too large."""
    text = source.read_text()
    function = re.compile(r"^(?!static)\w[^\n;{}]*\bCPyDef(_\w+)\([^\n;]*\{\n(.*?)^\}", re.M | re.S)
    bodies = {name: body for name, body in function.findall(text) if INLINED.search(f"_{name}")}
    sizes: dict[str, int] = {}

    def size(name: str) -> int:
        if name not in sizes:
            sizes[name] = -1  # If it is met again while it is being measured, it calls itself.
            body = bodies[name]
            called = [size(one) for one in re.findall(r"CPyDef(\w+)\(", body) if one in bodies]
            total = len(re.findall(r"^ +(?:cpy_r_\w+ =|if |[(*]\()", body, re.M)) + sum(called)
            sizes[name] = total if total <= MOST_INLINED_STATEMENTS and -1 not in called else 0
        return sizes[name]

    def marked(found: re.Match[str]) -> str:
        small = found[1] in bodies and size(found[1])
        return f"inline __attribute__((always_inline)) {found[0]}" if small else found[0]

    source.write_text(function.sub(marked, text))


class BuildWithAliases(build_py):
    """Adds the start-up hook that keeps the import names of release 0.1."""

    def run(self) -> None:
        if self.editable_mode:  # Only this folder goes into an editable wheel.
            target = Path(self.get_finalized_command("install").install_lib)
        else:  # setuptools would pack whatever an earlier build left there.
            shutil.rmtree(target := Path(self.build_lib), ignore_errors=True)
        super().run()
        shutil.copyfile("bellcross/_aliases.py", target / "_bellcross_aliases.py")
        hook = "import _bellcross_aliases; _bellcross_aliases.install()\n"
        (target / "bellcross_aliases.pth").write_text(hook)


class CompileIfPossible(build_ext):
    """All of the modules or none: they share one library, so half a build cannot be imported."""

    def run(self) -> None:
        self.extensions = []
        if self.editable_mode:  # A stale extension would hide every later edit.
            return
        from mypyc.build import mypycify

        flags = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
        flags.append("--always-true=COMPILED")  # Leaves out what only the plain build runs.
        work = Path(self.build_temp).resolve()
        try:
            with chdir(self.build_lib):  # There the modules lie as they will be installed.
                self.distribution.ext_modules = mypycify(
                    [*flags, f"--cache-dir={work / 'mypy'}", *hot_modules()],
                    group_name="bellcross",
                    opt_level=os.environ.get("MYPYC_OPT_LEVEL", "2"),
                    debug_level="0",
                    target_dir=str(work / "c"),
                )
            if os.environ.get("MYPYC_OPT_LEVEL") != "0":
                inline_small_functions(work / "c" / "__native_bellcross.c")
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
    packages=packages(),
    package_dir={"bellcross": "bellcross", **FOLDERS},
    # A placeholder: mypyc is slow, so the real list is made only when a wheel is built.
    ext_modules=[] if CHOICE == "0" else [Extension("bellcross__mypyc", [])],
    cmdclass={"build_py": BuildWithAliases, "build_ext": CompileIfPossible},
)
