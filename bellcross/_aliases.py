"""Imports `clients`, `protocol` and `exchange` from bellcross, unless the user has such a package.

Those are the names of release 0.1. setup.py installs this file beside the package, with a .pth file
that runs it as Python starts, so it imports nothing new until one of the names is asked for.

PYTEST_DONT_REWRITE, or pytest would warn that a plugin's module is already imported.
"""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from importlib.machinery import ModuleSpec
    from types import CodeType, ModuleType

_NAMES = ("clients", "protocol", "exchange")


class AliasImporter:
    """A finder and loader that gives a module of bellcross a second name.

    It stands first in `sys.meta_path`, or Python would load a second copy of each submodule.
    """

    def find_spec(self, name: str, path: object, target: object = None) -> "ModuleSpec | None":
        top = name.partition(".")[0]
        if name == "bellcross":  # A clone in the current folder must not hide an editable install.
            return next((spec for spec in self._other_specs(name) if spec.origin), None)
        if top not in _NAMES:
            return None
        if name == top:
            if users := next(filter(_has_code, self._other_specs(name)), None):
                return users
        elif getattr(sys.modules.get(top), "__name__", "") != f"bellcross.{top}":
            return None
        from importlib.util import find_spec, spec_from_loader

        if not (real := find_spec(f"bellcross.{name}")):
            return None
        is_package = real.submodule_search_locations is not None
        return spec_from_loader(name, self, origin=real.origin, is_package=is_package)  # type: ignore[arg-type]

    def _other_specs(self, name: str) -> "Iterator[ModuleSpec]":
        from importlib.machinery import PathFinder

        folders = [one for one in sys.path if isinstance(one, str) and not _is_clone(one, name)]
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            path = folders if finder is PathFinder else None
            if hasattr(finder, "find_spec") and (spec := finder.find_spec(name, path)):
                yield spec

    def create_module(self, spec: "ModuleSpec") -> None:
        return None

    def exec_module(self, module: "ModuleType") -> None:
        from importlib import import_module

        sys.modules[module.__name__] = import_module(f"bellcross.{module.__name__}")

    def get_code(self, name: str) -> "CodeType | None":
        """The code that `python -m` runs."""
        from importlib.util import find_spec

        real = f"bellcross.{name}"
        return find_spec(real).loader.get_code(real)  # type: ignore[union-attr, no-any-return]


def _is_clone(folder: str, name: str) -> bool:
    """Whether `name` in this folder is bellcross's own, which bellcross/ links to."""
    link, real = os.path.join(folder, "bellcross", name), os.path.join(folder, name)
    return os.path.realpath(link) == os.path.realpath(real)


def _has_code(spec: "ModuleSpec") -> bool:
    """False for a folder with no Python in it, which Python would take as a namespace package."""
    folders = spec.submodule_search_locations or ()
    names = (name for folder in folders for *_, files in os.walk(folder) for name in files)
    return bool(spec.loader) or any(name.endswith((".py", ".pyc", ".so")) for name in names)


def install() -> None:
    if not any(isinstance(finder, AliasImporter) for finder in sys.meta_path):
        sys.meta_path.insert(0, AliasImporter())
