"""Every package says what it is for, so that a newcomer can find their way by `__init__.py`."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("top", ["annie", "matching", "estimation"])
def test_every_package_has_a_docstring(top):
    packages = {module.parent for module in (ROOT / top).rglob("*.py")}
    assert ROOT / top in packages
    assert [str(each.relative_to(ROOT)) for each in sorted(packages) if not docstring(each)] == []


def docstring(package):
    init = package / "__init__.py"
    return init.exists() and ast.get_docstring(ast.parse(init.read_text(encoding="utf-8")))
