"""The name of the pytest plugin in release 0.1. It loads the plugin unless pytest already has."""

from importlib import import_module
from typing import Any

pytest_plugins = ["bellcross.pytest_plugin"]


def __getattr__(name: str) -> Any:
    """The plugin's fixtures and hooks. If imported here, they would be registered twice."""
    if name.startswith("_"):
        raise AttributeError(name)
    return getattr(import_module(pytest_plugins[0]), name)
