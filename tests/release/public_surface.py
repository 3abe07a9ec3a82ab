"""What Annie promises to keep, read from the code. Run this to add what is new to the listing.

A line is a name, and what it takes in brackets: `f(a, b?, *, c?)`. Those before the star are
given in order, and a question mark is on any that may be left out.
"""

import argparse
import ast
import dataclasses
import enum
import inspect
import os
import re
import sys
from importlib import import_module

import django
from django.urls import URLResolver, get_resolver

from annie.cli import COMMANDS, common_options
from tests.support import ROOT

LISTING = ROOT / "docs" / "public.txt"
HEADING = "# All that is public, but for the API. promises.md says how to read it.\n"

PACKAGES = ("matching", "matching.planning", "matching.backtest", "estimation")
# Any other class is only ever handed to the caller, so it may gain fields.
_BUILT_BY_CALLERS = {"Affiliate", "Case", "Pacing", "Person", "Problem"}
# Shared within their package, which is why they have no underscore.
_INTERNAL = {
    "Affiliate": {"cost", "least_average"},
    "Problem": {"complete", "value"},
    "Scorer": {"design", "model", "named", "profile", "replicates", "settings", "values"},
}
_CHOICES = ("EDUCATION_GROUPS", "FEATURES", "MODELS", "ORIGINS", "PLOTS")


def current():
    return [*python_names(), *commands(), *settings(), *pages()]


def python_names():
    for package in PACKAGES:
        module = import_module(package)
        for name in module.__all__:
            value, path = getattr(module, name), f"python {package}.{name}"
            if inspect.isclass(value):
                yield path + (_parameters(value) if name in _BUILT_BY_CALLERS else "")
                yield from _members(path, value)
            else:
                yield path + (_parameters(value) if inspect.isfunction(value) else "")
            if name in _CHOICES:
                yield from (f"{path} = {each}" for each in value)


def _members(path, kind):
    if issubclass(kind, enum.Enum):
        yield from (f"{path}.{each.name} = {each.value}" for each in kind)
        return
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for name in sorted({*fields, *vars(kind)} - _INTERNAL.get(kind.__name__, set())):
        if not name.startswith("_"):
            member = getattr(kind, name, None)
            yield f"{path}.{name}" + (_parameters(member) if callable(member) else "")


def _parameters(function):
    ordered, named = [], []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.VAR_KEYWORD:
            named.append("**?")
        elif each.name != "self":
            word = each.name + "?" * (each.default is not each.empty)
            (named if each.kind is each.KEYWORD_ONLY else ordered).append(word)
    return _bracketed(ordered, named)


def _bracketed(ordered, named):
    return f"({', '.join([*ordered, *['*'] * bool(named), *named])})"


def commands():
    yield from command("command annie", common_options())
    for name in COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        if name != "django":
            import_module(f"annie.cli.{name}").add_arguments(parser)
        yield from command(f"command annie {name}", parser)


def command(path, parser):
    ordered, named, more = [], [], []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, subparser in action.choices.items():
                more += command(f"{path} {name}", subparser)
        elif not isinstance(action, argparse._HelpAction):
            optional = "?" * (not action.required)
            if not action.option_strings:
                ordered.append(action.dest.upper() + optional)
            for flag in action.option_strings:
                named.append(flag + " X" * (action.nargs != 0) + optional)
                more += [f"{path} {flag} = {choice}" for choice in action.choices or ()]
    return [path + _bracketed(ordered, named), *more]


def settings():
    """The variables that `annie.settings` hands to either of its two readers."""
    names = {
        node.args[0].value
        for node in ast.walk(ast.parse((ROOT / "annie" / "settings.py").read_text("utf-8")))
        if isinstance(node, ast.Call)
        and re.fullmatch(r"(env|environment)\.\w+", ast.unparse(node.func))
        and isinstance(node.args[0], ast.Constant)
    }
    return [f"setting {name}" for name in sorted(names)]


def pages():
    routes = {re.sub(r"<(\w+):\w+>", r"<\1>", each) for each in _routes(get_resolver(), "/")}
    reference = ("/api/v1/docs/", "/api/v1/schema/")
    return [f"page {r}" for r in sorted(routes) if r in reference or not r.startswith("/api/")]


def _routes(resolver, prefix):
    for each in resolver.url_patterns:
        route = prefix + str(each.pattern)
        yield from _routes(each, route) if isinstance(each, URLResolver) else [route]


def promised(path=LISTING):
    return [line for line in path.read_text("utf-8").splitlines() if not line.startswith("#")]


def breaking_changes(before, now):
    kept, found = dict(map(_parsed, now)), []
    for name, old in map(_parsed, before):
        if name not in kept:
            found.append(f"{name} is gone")
            continue
        new = kept[name]
        for word, (position, _) in old.items():
            if word not in new:
                found.append(f"{name}: {word} is gone")
            elif position not in (None, new[word][0]):
                found.append(f"{name}: {word} has moved")
        required = {word for word, (_, optional) in old.items() if not optional}
        found += [
            f"{name}: {word} is now required"
            for word, (_, optional) in new.items()
            if not optional and word not in required
        ]
    return found


def _parsed(line):
    """The name, and for each thing that it takes, any position and whether it is optional."""
    name, _, inside = line.partition("(")
    words = [word for word in inside.removesuffix(")").split(", ") if word]
    star = words.index("*") if "*" in words else len(words)
    return name, {
        word.removesuffix("?"): (at if at < star else None, word.endswith("?"))
        for at, word in enumerate(words)
        if at != star
    }


def write(lines, path=LISTING):
    """No line is ever dropped: a signature that grows is listed below its earlier forms."""
    earlier = promised(path) if path.exists() else []
    if broken := breaking_changes(earlier, lines):
        sys.exit("\n".join(["These changes would break a promise:", *broken]))
    order = {_parsed(line)[0]: at for at, line in enumerate(lines)}
    listed = sorted(dict.fromkeys([*earlier, *lines]), key=lambda line: order[_parsed(line)[0]])
    path.write_text(HEADING + "".join(f"{line}\n" for line in listed), encoding="utf-8")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    write(current())
