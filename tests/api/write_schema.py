"""Brings docs/openapi.yaml up to date, unless that would break a promise in it."""

import os
import sys

import django
import yaml

from tests.api.compatibility import breaking_changes
from tests.support import ROOT

COMMITTED = ROOT / "docs" / "openapi.yaml"


def promised(path=COMMITTED):
    return yaml.load(
        path.read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    )


def write(schema, path=COMMITTED):
    if path.exists() and (broken := breaking_changes(promised(path), schema)):
        sys.exit("\n".join(["These changes would break programs that use the API:", *broken]))
    text = yaml.safe_dump(schema, sort_keys=False, allow_unicode=True, width=100)
    path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from annie.api.framework.schema import openapi

    write(openapi())
