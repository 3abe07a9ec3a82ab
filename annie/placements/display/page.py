"""What the board's templates are given."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from annie.common.lru_cache import LRUCache
from annie.placements.board.board import Board
from annie.placements.display.floors import floors_of
from annie.placements.display.lanes import Lane, lanes_of
from annie.placements.display.tiles import Tile, tiles_of
from annie.tenancy.links import agency_url

COMPACT_FROM = 100
_MOST_SWAPPED = 40  # beyond this, a browser replaces the whole board sooner than tile by tile

# By id, a hash of each tile and of each lane. Hashes tell what has changed, and describe nobody.
Hashes = tuple[dict[int, int], dict[int, int]]
_sent: LRUCache[Hashes] = LRUCache(128)

_SORTS: dict[str, Callable[[Tile], Any]] = {
    "case": lambda tile: tile.number,
    "size": lambda tile: -tile.size,
    "affiliate": lambda tile: (tile.at is not None, tile.place),
    "score": lambda tile: -(tile.score or 0),
}


def board_context(board: Board, query: Mapping[str, Any], *, editable: bool) -> dict[str, Any]:
    tiles, lanes = tiles_of(board), lanes_of(board)
    by_place = defaultdict(list)
    for tile in tiles.values():
        by_place[tile.at].append(tile)
    sort = query.get("sort") if query.get("sort") in _SORTS else "affiliate"
    return {
        "board": board,
        "round": board.round,
        "round_url": agency_url("placements:board", board.round.pk),
        "editable": editable,
        "tiles": tiles,
        "lanes": lanes,
        "rows": [(lane, by_place[pk]) for pk, lane in lanes.items()],
        "tray": by_place[None],
        "table": sorted(tiles.values(), key=_SORTS[str(sort)])
        if query.get("view") == "table"
        else None,
        "sort": sort,
        "compact": len(tiles) >= COMPACT_FROM,
        "described": any(tile.about for tile in tiles.values()),
        "shifted": [tile for tile in tiles.values() if tile.moved_from],
        "overridden": sum(tile.overridden for tile in tiles.values()),
        "unscored": sum(pk not in board.facts.scores for pk in tiles),
        "against_baseline": against_baseline(board),
        "floors": floors_of(board),
        "redraw": True,
    }


def against_baseline(board: Board) -> float | None:
    """What human choices have changed in expected employment."""
    if not board.scored or board.baseline is None:
        return None
    if board.baseline.summary["placements"].keys() != board.placements.keys():
        return None
    return float(board.report.expected_employed - board.baseline.summary["expected_employed"])


def for_later_families(board: Board) -> float | None:
    """What those choices are predicted to change for the rest of the year, at the plan's prices."""
    if board.plan is None or board.baseline is None or against_baseline(board) is None:
        return None
    priced = board.plan.apply(board.problem)
    known = {affiliate.id: affiliate for affiliate in priced.affiliates}

    def cost(placements: Mapping[str, str | None]) -> float:
        places = ((case, known.get(placements[case.id] or "")) for case in priced.cases)
        return sum(affiliate.cost(case.needs) for case, affiliate in places if affiliate)

    return cost(board.baseline.summary["placements"]) - cost(board.placements)


def changed_parts(
    board: Board, context: dict[str, Any], seen: str, earlier: Board | None = None
) -> dict[str, Any]:
    """What to replace on a page whose board has the digest `seen`. Empty means redraw it all.

    `earlier` is the board before an act, which the page will usually be showing.
    """
    tiles, lanes = remember_sent(board, context)
    if seen == board.digest:
        return {"redraw": False}
    on_page = _sent.get(_key(board, seen))
    if on_page is None and earlier and earlier.digest == seen:
        on_page = _hashes(tiles_of(earlier)), _hashes(lanes_of(earlier))
    if on_page is None or context["table"] is not None:
        return {}
    old_tiles, old_lanes = on_page
    if tiles.keys() != old_tiles.keys() or lanes.keys() != old_lanes.keys():
        return {}
    changed_tiles = [context["tiles"][pk] for pk in tiles if tiles[pk] != old_tiles[pk]]
    changed_lanes = [context["lanes"][pk] for pk in lanes if lanes[pk] != old_lanes[pk]]
    if len(changed_tiles) > _MOST_SWAPPED:
        return {}
    return {"redraw": False, "changed_tiles": changed_tiles, "changed_lanes": changed_lanes}


def remember_sent(board: Board, context: dict[str, Any]) -> Hashes:
    """Remember what a page now shows, so that after a later move only what differs is sent."""
    hashes = _hashes(context["tiles"]), _hashes(context["lanes"])
    _sent.keep(_key(board, board.digest), hashes)
    return hashes


def _hashes(parts: Mapping[int, Tile | Lane]) -> dict[int, int]:
    # The text is hashed, because Python gives some unequal numbers one hash, such as -1 and -2.
    return {pk: hash(repr(part)) for pk, part in parts.items()}


def _key(board: Board, digest: str) -> tuple[Any, ...]:
    # The round's state is included, because submitting or reopening changes every tile's controls.
    return board.round.pk, board.round.created_at, board.round.state, board.personal, digest
