"""Reading settings from the environment, with errors that name the variable."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured


def text(name: str, default: str = "") -> str:
    """An empty value counts as unset, because a compose file passes one for a missing value."""
    return os.environ.get(name, "").strip() or default


def number(name: str, default: int, *, least: int = 0) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise ImproperlyConfigured(f"{name} must be a whole number, {least} or more.")
    return int(value)


def path(name: str, default: Path) -> Path:
    return Path(text(name)).expanduser().resolve() if text(name) else default


def address(name: str, *, with_path: bool = False) -> str:
    value = text(name).rstrip("/")
    try:
        parts = urlsplit(value)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if value and not (usable and (with_path or not parts.path)):
        rest = "" if with_path else ", with nothing after the host name and port"
        raise ImproperlyConfigured(f"{name} must be an address like https://example.org{rest}.")
    return value


def broker(name: str, default: str) -> str:
    value = text(name, default)
    check = dict(parse_qsl(value.partition("?")[2])).get("ssl_cert_reqs", "required")
    known = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")
    if check not in known:
        raise ImproperlyConfigured(f"{name}: ssl_cert_reqs must be required or none.")
    return value


def database(name: str) -> dict[str, Any] | None:
    if not (value := text(name)):
        return None
    if not value.startswith(("postgres://", "postgresql://", "sqlite://")):
        raise ImproperlyConfigured(f"{name} must look like postgres://user:password@host/name.")
    try:
        return environ.Env.db_url_config(value)
    except ValueError:
        raise ImproperlyConfigured(
            f"{name} cannot be read. Percent-encode any special character in its password."
        ) from None
