"""Describes the public surface as facts about named things, and finds the promises that are broken.

A release may add things and facts. It may not lose any, nor add a fact that begins with `needs`.
"""

import dis
import enum
import inspect
import pkgutil
import sys
from importlib.metadata import entry_points

import typer

NEEDS = "needs "
INTERNAL = "not called by users"  # Like `Order`, which only a client makes.
_LITERALS = (str, bytes, int, float, type(None))
_SPECIAL = {"__aenter__", "__aexit__", "__enter__", "__exit__", "__aiter__", "__anext__"}
_SPECIAL |= {"__await__", "__iter__", "__getitem__", "__len__", "__contains__", "__call__"}


def broken(released, now):
    found = []
    for name, facts in released.items():
        if name not in now:
            found.append(f"{name} is gone")
            continue
        lost = [
            fact
            for fact in facts
            if fact not in now[name] and not fact.startswith((NEEDS, INTERNAL))
        ]
        found += [f"{name} has lost: {fact}" for fact in lost]
        if INTERNAL not in facts:
            added = [fact for fact in now[name] if fact not in facts]
            found += [f"{name} now {fact}" for fact in added if fact.startswith(NEEDS)]
    return found


def python_names(paths):
    """Each path, like `clients.Order`, with its members. One that cannot be imported is absent."""
    surface = {}
    for path in paths:
        try:
            thing = pkgutil.resolve_name(path)
        except (ImportError, AttributeError):
            continue
        surface |= python_object(path, thing)
    return surface


def python_object(path, thing):
    if not inspect.isclass(thing):
        return {path: _call(inspect.unwrap(thing)) if callable(thing) else []}
    if issubclass(thing, enum.Enum):
        return {path: [f"{name}={member.value!r}" for name, member in thing.__members__.items()]}
    bases = [base for base in thing.__mro__ if base is not object]
    own = [base for base in bases if base.__module__ not in sys.stdlib_module_names]
    surface = {path: [f"is {base.__name__}" for base in bases[1:] if base.__name__[0] != "_"]}
    if inspect.isfunction(thing.__init__):
        surface[path] += _call(thing.__init__, bound=True)
    elif issubclass(thing, tuple):
        surface[path] += _call(thing)
    attributes = {name for base in own for name in _attributes(base)}
    for name in sorted(attributes):
        if name[0] != "_" or name in _SPECIAL:
            member, stored = getattr(thing, name, None), inspect.getattr_static(thing, name, None)
            if inspect.isroutine(member) and callable(member):
                bound = not isinstance(stored, staticmethod) and not inspect.ismethod(member)
                surface[f"{path}.{name}"] = _call(member, bound)
            else:  # A field, an attribute and a property are the same to a caller.
                surface[path].append(f".{name}")
    return surface


def _attributes(kind):
    yield from vars(kind)
    yield from inspect.get_annotations(kind)
    if inspect.isfunction(init := vars(kind).get("__init__")):
        steps = list(dis.get_instructions(init))
        for before, step in zip(steps, steps[1:], strict=False):  # noqa: RUF007
            if step.opname == "STORE_ATTR" and "self" in str(before.argval):
                yield step.argval


def _call(function, bound=False):
    """`2:size` may be given second, `size=` by its name, and `size=100` may be left out."""
    facts = ["async" if inspect.iscoroutinefunction(function) else "call"]
    parameters = list(inspect.signature(function).parameters.values())[int(bound) :]
    for place, one in enumerate(parameters, 1):
        if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            facts.append("*" if one.kind is one.VAR_POSITIONAL else "**")
            continue
        if one.kind is not one.KEYWORD_ONLY:
            facts.append(f"{place}:{one.name}")
        if one.kind is not one.POSITIONAL_ONLY:
            facts.append(f"{one.name}=")
        if one.default is one.empty:
            facts.append(NEEDS + one.name)
        elif type(one.default) in (*_LITERALS, bool):
            facts.append(f"{one.name}={one.default!r}")
    return facts


def commands():
    """Those of the installed `bellcross` script."""
    (script,) = {one.load() for one in entry_points(group="console_scripts", name="bellcross")}
    module = inspect.getmodule(script)
    (app,) = [value for value in vars(module).values() if isinstance(value, typer.Typer)]
    return command("bellcross", app)


def command(path, app):
    one = typer.main.get_command(app) if isinstance(app, typer.Typer) else app
    facts, place = [], 0
    for parameter in one.params:
        if parameter.param_type_name == "argument":
            place += 1
            names = [f"argument {place}"]
        else:
            value = "" if parameter.is_flag else " VALUE"
            names = [name + value for name in parameter.opts + parameter.secondary_opts]
        facts += names
        facts += [f"{names[0]} repeats"] * (parameter.multiple or parameter.nargs < 0)
        facts += [f"{names[0]} from {parameter.envvar}"] * bool(parameter.envvar)
        facts += [NEEDS + names[0]] * parameter.required
    surface = {path: facts}
    for name, inner in getattr(one, "commands", {}).items():
        surface |= command(f"{path} {name}", inner)
    return surface


def routes(document):
    """From an OpenAPI document. The names of its schemas and path parameters do not count."""
    surface = {}
    for path, methods in document["paths"].items():
        shape = "/".join("{}" if "{" in part else part for part in path.split("/"))
        for method, route in methods.items():
            facts = []
            for one in route.get("parameters", []):
                if one["in"] != "path":
                    name = f"{one['in']} {one['name']}"
                    facts += _schema(document, one["schema"], name, True)
                    facts += [NEEDS + name] * one.get("required", False)
            bodies = {"body": route.get("requestBody", {}), **route["responses"]}
            facts += [NEEDS + "body"] * bodies["body"].get("required", False)
            for name, body in bodies.items():
                for media, content in body.get("content", {}).items():
                    facts.append(f"{name} as {media}")
                    facts += _schema(document, content.get("schema", {}), name, name == "body")
            surface[f"{method.upper()} {shape}"] = list(dict.fromkeys(facts))
    return surface


def _schema(document, schema, at, sent):
    """`sent` is whether the client sends it, so that a required field is a demand on it."""
    if "$ref" in schema:
        schema = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    for choice in schema.get("anyOf", []):
        yield from _schema(document, choice, at, sent)
    kinds = [f"{at}: {schema['type']}"] if "type" in schema else []
    yield from kinds + [f"{at} may be {value}" for value in schema.get("enum", [])] or [at]
    for name, field in schema.get("properties", {}).items():
        yield from _schema(document, field, f"{at}.{name}", sent)
        if sent and name in schema.get("required", []):
            yield f"{NEEDS}{at}.{name}"
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            yield from _schema(document, schema[key], f"{at}[]", sent)
