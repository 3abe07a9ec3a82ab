"""Renders Lucide's icons from a cache, since its own tag reopens the archive for every icon."""

from functools import cache
from importlib.resources import files
from io import BytesIO
from zipfile import ZipFile

from django.utils.safestring import SafeString


@cache
def icon(name: str) -> SafeString:
    """Return an icon's SVG. Screen readers skip it, since the text beside it gives the meaning."""
    shapes = _archive().read(f"{name}.svg").decode().partition(">")[2]
    return SafeString(
        '<svg width="16" height="16" viewBox="0 0 24 24" fill="none" stroke="currentColor" '
        'stroke-width="2" stroke-linecap="round" stroke-linejoin="round" aria-hidden="true" '
        f'class="icon">{" ".join(shapes.split())}'
    )


@cache
def _archive() -> ZipFile:
    return ZipFile(BytesIO((files("lucide") / "lucide.zip").read_bytes()))
