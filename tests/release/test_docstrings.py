"""Every public class, function, method and property of the libraries is documented."""

import inspect
import re
from functools import cached_property
from pkgutil import resolve_name

import pytest

from tests.release.public_surface import promised

LINES = [line.removeprefix("python ") for line in promised() if line.startswith("python ")]
NAMES = [line.partition("(")[0] for line in LINES if " = " not in line]
# A class that is listed with its arguments is one that callers build.
WITH_ARGUMENTS = {line.partition("(")[0] for line in LINES if "(" in line}


def lookup(name):
    owner, _, member = name.rpartition(".")
    return getattr(resolve_name(owner), member, None)


def has_docstring_of_its_own(value):
    """Fields, constants and type aliases have none. Their class or package describes them."""
    return (
        inspect.isclass(value)
        or inspect.isroutine(value)
        or isinstance(value, property | cached_property)
    )


def entries(value, section):
    """The names that have a description in one numpydoc section."""
    found = re.search(rf"^{section}\n-+\n(.*?)(\n\n|\Z)", inspect.getdoc(value), re.M | re.S)
    return re.findall(r"^\**(\w+).*\n    \S", found[1], re.M) if found else []


DOCUMENTED = [name for name in NAMES if has_docstring_of_its_own(lookup(name))]


@pytest.mark.parametrize("name", DOCUMENTED)
def test_has_a_docstring(name):
    value = lookup(name)
    assert value.__doc__
    # Dataclasses and named tuples make one up from their signature.
    assert not value.__doc__.startswith(name.rpartition(".")[2] + "(")


@pytest.mark.parametrize("name", sorted(WITH_ARGUMENTS))
def test_gives_its_parameters_and_result(name):
    value = lookup(name)
    signature = inspect.signature(value)
    assert entries(value, "Parameters") == [p for p in signature.parameters if p != "self"]
    if signature.return_annotation is not None:
        assert entries(value, "Returns")


@pytest.mark.parametrize("name", [name for name in NAMES if name not in DOCUMENTED])
def test_an_attribute_or_constant_is_described_by_its_owner(name):
    path, _, member = name.rpartition(".")
    owner = resolve_name(path)
    if inspect.ismodule(owner):
        assert f"`{member}`" in owner.__doc__
    else:
        assert member in entries(owner, "Parameters") + entries(owner, "Attributes")
