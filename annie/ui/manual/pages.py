"""Turns the Markdown files in docs/ into HTML whose links and pictures work inside Annie."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from markdown_it import MarkdownIt
from markdown_it.token import Token

# The list of pages beside the text, by who reads them and then in the order of the work.
CONTENTS = {
    "Everyone": "getting-started tutorial glossary",
    "Officers: each week": "imports cases rounds reasons",
    "Officers and affiliate staff": "referrals",
    "Officers: going further": "wishes training fairness fields reports",
    "Officers: preparing a sheet": "sheets files",
    "Supervisors and auditors": "oversight privacy",
    "Administrators and operators": "administering operating changes",
    "The method": "matching scorers planning figures",
    "Programmers": "api architecture developing promises",
}


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    html: SafeString


@cache
def manual_files() -> dict[str, Path]:
    """Return the files by name. Requests are looked up here, and never joined to a path."""
    # A wheel carries the folder inside the package, and a checkout has it beside the package.
    packaged = settings.PACKAGE_DIR / "docs"
    folder = packaged if packaged.is_dir() else settings.PACKAGE_DIR.parent / "docs"
    paths = [*folder.iterdir(), *(folder / "tutorial").iterdir()]
    return {path.name: path for path in paths if path.is_file()}


def contents() -> dict[str, list[Page]]:
    return {readers: list(map(page, names.split())) for readers, names in CONTENTS.items()}


@cache
def page(name: str) -> Page:
    text = manual_files()[f"{name}.md"].read_text(encoding="utf-8")
    return Page(name, text.partition("\n")[0].lstrip("# "), to_html(text))


def to_html(text: str) -> SafeString:
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse(text)
    anchors: list[str] = []
    heading = ""
    for position, token in enumerate(tokens):
        if token.type == "heading_open":
            heading = "".join(each.content for each in tokens[position + 1].children or ())
            # These are the anchors that code hosts make, so one link serves there and here.
            anchor = re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            repeats = anchors.count(anchor)
            anchors.append(anchor)
            token.attrSet("id", f"{anchor}-{repeats}" if repeats else anchor)
        elif token.type == "table_open":
            frame = '<div class="table" role="region" tabindex="0" aria-label="{}"><table>'
            _replace_with_html(token, format_html(frame, f"Table: {heading}"))
        elif token.type == "table_close":
            _replace_with_html(token, "</table></div>")
        elif token.type in ("fence", "code_block"):
            # A keyboard must be able to scroll a long line.
            code = format_html('<pre tabindex="0"><code>{}</code></pre>', token.content)
            _replace_with_html(token, code)
        elif token.attrs.pop("style", None) == "text-align:right":
            # The content security policy forbids the inline style that aligns a column.
            token.attrSet("class", "number")
        _point_at_annie(token.children or [])
    return SafeString(markdown.renderer.render(tokens, markdown.options, {}))


def _replace_with_html(token: Token, html: str) -> None:
    token.type, token.content = "html_block", html


def _point_at_annie(tokens: list[Token]) -> None:
    """Rewrite links and pictures. A link to source code, which is not served, becomes text."""
    served = True
    for token in tokens:
        if token.type in ("link_open", "image"):
            attribute = "src" if token.type == "image" else "href"
            address = _address(str(token.attrs[attribute]))
            token.attrSet(attribute, address or "")
            served = address is not None
        if token.type in ("link_open", "link_close") and not served:
            _replace_with_html(token, "")


def _address(written: str) -> str | None:
    parts = urlsplit(written)
    if parts.scheme or not parts.path:
        return written
    if parts.path.startswith("../"):
        return None
    file = parts.path.removeprefix("tutorial/")
    name = file.removesuffix(".md")
    address = reverse("manual:file" if name == file else "manual:page", args=[name])
    return f"{address}#{parts.fragment}" if parts.fragment else address
