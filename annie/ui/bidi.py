"""Keeping a right-to-left name, such as an Arabic one, apart from the text around it.

Left alone, it draws in the numbers and marks beside it, and two such names change places.
"""

import unicodedata

from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString

_RIGHT_TO_LEFT = frozenset({"R", "AL", "AN", "RLE", "RLI", "RLO"})


def isolated(name: object) -> SafeString:
    """Escape a name, in `<bdi>` if it needs that. Do not use this in an attribute or an option."""
    text = str(name)
    return format_html("<bdi>{}</bdi>", text) if _needs_it(text) else conditional_escape(text)


def isolated_text(name: str) -> str:
    """Isolate a name in plain text. The marks are invisible, so keep them out of exports."""
    return f"\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}" if _needs_it(name) else name


def _needs_it(text: str) -> bool:
    return not text.isascii() and not _RIGHT_TO_LEFT.isdisjoint(
        map(unicodedata.bidirectional, text)
    )
