"""Form fields and query parameters that affiliates' and cases' pages share."""

from collections.abc import Iterable
from html import escape
from typing import Any

from django import forms
from django.forms.utils import flatatt
from django.http import Http404, HttpRequest
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from annie.common.limits import FISCAL_YEARS, LONGEST_NOTE
from annie.tenancy.scope import current_agency


class ListField(forms.CharField):
    """One name a line, which js/affiliates.js turns into chips that suggest as you type."""

    def __init__(self, *, suggestions: str = "", **options: Any) -> None:
        widget = forms.Textarea({"rows": 3, "data-chips": suggestions})
        super().__init__(required=False, max_length=20_000, widget=widget, **options)

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


class LongSelect(forms.Select):
    """Django renders a template for each option, which for 250 countries is half a page's time."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or ()
        options = SafeString(
            "".join(
                f'<option value="{escape(str(key))}"{" selected" * (str(key) in chosen)}>'
                f"{escape(str(label))}</option>"
                for key, label in self.choices
            )
        )
        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, attributes, options)


def note_field(label: str, *, required: bool = True, **options: Any) -> forms.CharField:
    return forms.CharField(
        label=label if required else f"{label} (optional)",
        required=required,
        max_length=LONGEST_NOTE,
        widget=forms.Textarea({"rows": 3}),
        **options,
    )


def datalist(element_id: str, names: Iterable[str]) -> SafeString:
    options = format_html_join("", '<option value="{}"></option>', ((name,) for name in names))
    return format_html('<datalist id="{}">{}</datalist>', element_id, options)


def as_id(text: str) -> int:
    """Parse an id. Anything else is a 404, as another agency's id is."""
    if not (text.isascii() and text.isdigit() and len(text) < 19):
        raise Http404
    return int(text)


def as_ids(texts: Iterable[str]) -> set[int]:
    """Each text is one id, or several between commas."""
    return {as_id(text) for listed in texts for text in listed.split(",")}


def chosen_year(request: HttpRequest) -> int:
    """The fiscal year in the query string, else the present one."""
    text = request.GET.get("year", "")
    if len(text) == 4 and text.isdecimal() and int(text) in FISCAL_YEARS:
        return int(text)
    return current_agency().fiscal_year(timezone.localdate())
