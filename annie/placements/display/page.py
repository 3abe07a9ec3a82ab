"""What the board's templates are given."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from annie.common.lru_cache import LRUCache
from annie.placements.board.board import Board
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
        "whole": True,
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
    """What to replace on a page whose board has the digest `seen`; nothing, to draw it whole.

    `earlier` is the board before an act, which the page will usually be showing.
    """
    if seen == board.digest:
        return {"whole": False}
    shown = _sent.get(_key(board, seen))
    if shown is None and earlier and earlier.digest == seen:
        shown = _hashes(tiles_of(earlier), lanes_of(earlier))
    if shown is None or context["table"] is not None:
        return {}
    tiles, lanes = shown
    if tiles.keys() != context["tiles"].keys() or lanes.keys() != context["lanes"].keys():
        return {}
    changed = [tile for pk, tile in context["tiles"].items() if _hash(tile) != tiles[pk]]
    if len(changed) > _MOST_SWAPPED:
        return {}
    return {
        "whole": False,
        "changed_tiles": changed,
        "changed_lanes": [
            lane for pk, lane in context["lanes"].items() if _hash(lane) != lanes[pk]
        ],
    }


def note_as_sent(board: Board, context: dict[str, Any]) -> None:
    """So that a colleague's later move costs the pages that show this board only its tiles."""
    _sent.keep(_key(board, board.digest), _hashes(context["tiles"], context["lanes"]))


def _hashes(tiles: dict[int, Tile], lanes: dict[int, Lane]) -> Hashes:
    return (
        {pk: _hash(tile) for pk, tile in tiles.items()},
        {pk: _hash(lane) for pk, lane in lanes.items()},
    )


def _hash(part: Tile | Lane) -> int:
    # Of the text, because Python gives some unequal numbers the same hash, such as -1 and -2.
    return hash(repr(part))


def _key(board: Board, digest: str) -> tuple[Any, ...]:
    # With the state, as freezing or reopening a round changes the controls on every tile.
    return board.round.pk, board.round.created_at, board.round.state, board.personal, digest
