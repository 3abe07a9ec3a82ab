"""Tiles are most of a large board's drawing, and few differ from the last time it was drawn."""

from functools import lru_cache
from typing import Any

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from annie.placements.display.tiles import Tile

register = template.Library()


@register.simple_tag(takes_context=True)
def draw_tile(context: template.Context, tile: Tile) -> SafeString:
    flags = {name: bool(context.get(name)) for name in ("editable", "whole", "replay")}
    lit = tile.id in (context.get("touched") or ())
    return _drawn(tile=tile, round_url=context["round_url"], lit=lit, **flags)


@lru_cache(maxsize=4096)
def _drawn(**all_that_it_shows: Any) -> SafeString:
    return render_to_string("placements/board/tile.html", all_that_it_shows)
