"""Rows below the header that are not data: totals, hashtags, repeated headers and footnotes.

Losing a family is worse than an error about a total, so a row that could be data is kept.
"""

import math
import re
from collections.abc import Sequence
from itertools import chain, takewhile

from annie.files.tables.faults import BadValue, Fault
from annie.files.tables.numbers import parse_number
from annie.files.tables.table import Row
from annie.files.tables.text import is_missing, name_key

_ROWS_COMPARED = 200
_LONGEST_LABEL = 300
_WORDS_IN_A_SENTENCE = 6

_TOTAL = (
    r"(?:(?:grand|gran|sub|sous|overall)[ -]?)?tot(?:al[esi]?|ales|aux|aal|alt)|grand count"
    r"|(?:gesamt|zwischen|end)(?:summe|ergebnis)|(?:ins)?gesamt|summe|(?:genel |ara )?toplam"
    r"|razem|ogółem|итого|(?:общий )?итог|всего|разом|усього|всього|σύνολο|jumla|[合总總小][计計]"
    r"|(?:ال)?مجموع(?: الكلي| کل)?|(?:ال)?[إا]جمالي|جمع(?: کل)?"
)
# These also head a total, but could be the name of a person or a place.
_AGGREGATE = r"count|sum|average|avg|mean|somme|nombre|moyenne|suma|cuenta|anzahl|ergebnis"
_THINGS = (
    r"(?:case|record|row|item|result|individual|person|arrival|refugee|client|member|household"
    r"|adult|affiliate|office|place|personne|dossier|famille|ligne|caso|persona|familia|registro)s?"
    r"|people|children|famil(?:y|ies)|capacity|pax|cas|fälle|personen"
)
_HAS_TOTAL_WORD = re.compile(rf"\b(?:{_TOTAL}|{_AGGREGATE})\b")
_PLAIN_TOTAL = re.compile(
    rf"(?:{_TOTAL})(?: (?:{_THINGS}|count|g[eé]n[eé]ral|geral|number|of|des?|all|(?:fy ?)?\d+))*"
    rf"(?: (?:for|pour|this) .+)?(?: ?[:=(] ?\d.*)?"
    rf"|(?:{_THINGS}|(?:fy ?)?\d{{4}}|fy ?\d\d) (?:{_TOTAL}|count)(?: ?: ?\d+)?"
)
_NEVER_A_NAME = re.compile(r"grand (?:total|count)|sub-?total")
_GROUP_TOTAL = re.compile(
    rf"(?:{_TOTAL}|{_AGGREGATE})\b[ :-]*(?P<after>.*)"
    rf"|(?P<before>.+?)[ :-]+(?:{_TOTAL}|{_AGGREGATE})"
)
_FIGURE = re.compile(
    rf"(?:(?:{_TOTAL}|{_AGGREGATE}|{_THINGS})\b|[\d\s.,:=%()$€£'+-])+|#[a-z/0]+[!?]|=.*"
)
_DATE = re.compile(r"\d+([./-])\d+\1\d\d")
_NOTE = re.compile(
    r"(?:generated|exported|printed|prepared|created|produced|downloaded|extracted|run|updated"
    r"|last updated|report (?:generated|run|created)|(?:généré|exporté|imprimé|édité|mis à jour)e?"
    r"|generado|exportado|impreso|elaborado|erstellt|gedruckt|exportiert)"
    r"(?: ?:| \d| (?:on|by|at|from|with|le|par|el|por|am|von)\b)"
    r"|(?:(?:data )?sources?|notes?|n\.?b\.?|remarques?|fuente|notas?|quelle|hinweis|stand|key"
    r"|legend|(?:applied )?filters?(?: applied)?|report(?: date)?|источник|примечание|джерело"
    r"|المصدر|ملاحظة) ?:"
    r"|(?:page|página|seite) \d+(?: ?(?:of|sur|de|von|/) ?\d+)?$|(?:data )?as (?:of|at) .*\d"
    r"|[-*= ]*end of (?:the )?(?:report|file|list|data|export|table)|©|copyright (?:©|\(c\)|\d)"
    r"|(?:strictly )?confiden[tc]i[ae]l(?:$| ?[-–—:.,]| information| data)"
    r"|for (?:internal|official) use|do not (?:distribute|share|forward)|[-=_*]{3,}$"
    rf"|\(?\d[\d,]* (?:{_THINGS})(?:\(s\))?(?:$|[).,]| (?:selected|affected|found|in total))"
    rf"|(?:number|no\.) of (?:{_THINGS}) ?:|# (?!\S*\d)|```"
)
# The Humanitarian Exchange Language (HXL) puts a row such as #country+code below the header.
_HASHTAG = re.compile(r"#[a-z][a-z_]+\d?(?: ?\+ ?\w+)*", re.IGNORECASE)

_SKIPPED_TOTAL = "This row was taken for a total, and skipped."
_SKIPPED_NOTE = "This row was taken for a footnote, and skipped."
_SKIPPED_HASHTAGS = "This row holds HXL hashtags, and was skipped."
_SKIPPED_HEADER = "The header is repeated here, and was skipped."
_IN_DOUBT = (
    "This row looks like a total, but was read like any other.",
    "If it is one, delete it.",
)


def data_rows(rows: list[Row], header: Row, file: str) -> tuple[list[Row], list[Fault]]:
    """The rows that hold data, and a warning for each row that was skipped or is in doubt."""
    kept: list[Row] = []
    warnings: list[Fault] = []

    def warn(row: Row, message: str, remedy: str = "") -> None:
        value = _label(row)
        warnings.append(
            Fault(file=file, row=row.number, value=value, message=message, remedy=remedy)
        )

    heading = _folded(_label(header))
    # Most rows have none of these cells, and need no closer look.
    notable = {
        cell
        for cell in set(chain.from_iterable(row.cells for row in rows))
        if any(map(str.isalpha, cell)) and _HAS_TOTAL_WORD.search(_folded(cell))
    }
    notable.update(
        label
        for label in set(map(_label, rows))
        if (text := _folded(label)) == heading or text.startswith("#") or _NOTE.match(text)
    )
    for row in rows:
        if not notable.isdisjoint(row.cells):
            if reason := _reason_to_skip(row, header, kept):
                warn(row, reason)
                continue
            if _PLAIN_TOTAL.fullmatch(_folded(_label(row))):
                warn(row, *_IN_DOUBT)
        kept.append(row)

    notes = [each.row for each in warnings if each.row and each.message == _SKIPPED_NOTE]
    footer = _footer(kept, notes)
    for row in footer:
        warn(row, _SKIPPED_NOTE)
    if footer:
        numbers = {row.number for row in footer}
        kept = [row for row in kept if row.number not in numbers]
    if _ends_in_bare_sums(kept):
        warn(kept.pop(), _SKIPPED_TOTAL)
    elif len(kept) > 2 and _label(kept[-1]) in notable and _adds_up(kept[-1], kept[:-1]):
        warn(kept[-1], *_IN_DOUBT)
    return kept, sorted(dict.fromkeys(warnings), key=lambda warning: warning.row or 0)


def _label(row: Row) -> str:
    return row.cells[0] or next(filter(None, row.cells), "")


def _folded(text: str) -> str:
    return " ".join(text[:_LONGEST_LABEL].casefold().split())


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _reason_to_skip(row: Row, header: Row, above: list[Row]) -> str:
    cells = _filled(row)
    if list(map(name_key, row.cells)) == list(map(name_key, header.cells)):
        return _SKIPPED_HEADER
    tags = [] if above else list(filter(_HASHTAG.fullmatch, cells))
    if len(tags) > len(cells) / 2 and (len(tags) > 1 or "+" in tags[0]):
        return _SKIPPED_HASHTAGS
    if cells and (_is_subtotal_of_previous(row, above) or _is_total(row, above)):
        return _SKIPPED_TOTAL
    if len(cells) == 1 < len(row.cells) and _NOTE.match(_folded(cells[0])):
        return _SKIPPED_NOTE
    return ""


def _is_subtotal_of_previous(row: Row, above: list[Row]) -> bool:
    """Directly below A1, "A1 Count" is no case number, whatever else its row holds."""
    return bool(above) and any(
        any(map(str.isdecimal, upper))
        and (named := _GROUP_TOTAL.fullmatch(_folded(cell)))
        and named["before"] == _folded(upper)
        and not upper.isdecimal()
        for cell, upper in zip(row.cells, above[-1].cells, strict=True)
    )


def _is_total(row: Row, above: list[Row]) -> bool:
    """A word for a total, with nothing but figures beside it."""
    cells = list(map(_folded, _filled(row)))
    label = next((cell for cell in cells if _HAS_TOTAL_WORD.search(cell)), "")
    if not label:
        return False
    at = cells.index(label)
    words = [cell for cell in cells if cell is not label and not _is_figure(cell)]
    label = label.strip(" :*-=")
    if _PLAIN_TOTAL.fullmatch(label):
        if at == 0:
            return not words or bool(_NEVER_A_NAME.fullmatch(label))
        # A pivot table writes "Ohio" and "Total" in two cells.
        name, words = (words[0], words[1:]) if words else ("", [])
    elif named := _GROUP_TOTAL.fullmatch(label):
        name = named["after"] or named["before"] or ""
    else:
        return False
    if words:
        return False
    if not name:
        return len(above) > 1 and _adds_up(row, above[-_ROWS_COMPARED:], or_counts=True)
    # "Ohio Total" sums the rows that hold "Ohio". "Total Care" has no such rows, and is a name.
    group = list(takewhile(lambda each: name in map(_folded, each.cells), reversed(above)))
    if not group:
        return False
    signs = (
        len(group) > 1,
        len(cells) < len(_filled(group[0])),
        _adds_up(row, group, or_counts=True),
        any(map(str.isdecimal, name)),
    )
    return sum(signs) > 1


def _is_figure(cell: str) -> bool:
    return is_missing(cell) or bool(_FIGURE.fullmatch(cell) and not _DATE.search(cell))


def _adds_up(row: Row, group: Sequence[Row], *, or_counts: bool = False) -> bool:
    """Whether the row has numbers, and each is the sum of its column in the group."""
    numbers = {at: n for at, cell in enumerate(row.cells) if (n := _number(cell)) is not None}
    return bool(numbers) and all(
        (or_counts and number == len(group))
        or math.isclose(number, sum(_number(each.cells[at]) or 0 for each in group))
        for at, number in numbers.items()
    )


def _number(cell: str) -> float | None:
    try:
        return parse_number(cell)
    except BadValue:
        return None


def _ends_in_bare_sums(rows: list[Row]) -> bool:
    """Excel's AutoSum writes sums without a label, so the column that names rows is empty."""
    if len(rows) < 4:
        return False
    *above, last = rows
    key = above[0].cells.index(_label(above[0]))
    return (
        not last.cells[key]
        and all(_number(cell) for cell in _filled(last))
        and all(row.cells[key] for row in above)
        and _adds_up(last, above)
    )


def _footer(rows: list[Row], notes: list[int]) -> list[Row]:
    """The lines of text that end a report. `notes` are the rows already known as footnotes."""
    start = len(rows)
    while start and _is_line_of_text(rows[start - 1]):
        start -= 1
    if start in (0, len(rows)):
        return []
    data, lines = rows[max(start - _ROWS_COMPARED, 0) : start], rows[start:]
    certain = {row.number for row in lines if _reads_as_note(row, data)}
    certain.update(number for number in notes if number > data[-1].number)
    # A blank row or a footnote sets a footer apart. Lines before that are sparse rows of data.
    apart, last = data[-1].number + 1, max([lines[-1].number, *certain])
    numbers = {row.number for row in lines} - certain
    while apart in numbers:
        apart += 1
    # Where rows are named by numbers, words are no name. Where they are named by words, a line
    # may be an affiliate, unless it is in one paragraph with several footnotes.
    labels = [_label(row) for row in data]
    numbered = all(any(map(str.isdecimal, label)) for label in labels)
    most_words = max(len(label.split()) for label in labels)
    present = numbers | certain
    first = last
    while first - 1 in present:
        first -= 1
    in_notes = first > apart and sum(number >= first for number in certain) > 1

    def is_prose(text: str) -> bool:
        words = sum(word.strip(".,:").isalpha() for word in text.split())
        return numbered and words > most_words and words + len(certain) > 3

    return [
        row
        for row in lines
        if row.number in certain
        or (row.number > apart and is_prose(_label(row)))
        or (in_notes and row.number >= first and not _looks_like_a_number(_label(row)))
    ]


def _is_line_of_text(row: Row) -> bool:
    cells = _filled(row)
    if len(cells) == 1:
        return len(row.cells) > 1
    # A caption such as "Prepared by:" has its name or date in the next cells.
    caption = _folded(_label(row))
    return len(cells) <= 4 and caption.endswith((":", " by", " on")) and bool(_NOTE.match(caption))


def _reads_as_note(row: Row, data: list[Row]) -> bool:
    text = _folded(_label(row))
    if _NOTE.match(text):
        return True
    # Further right, a sentence may be a remark that belongs to the row above.
    at = row.cells.index(_label(row))
    if len(text.split()) < _WORDS_IN_A_SENTENCE or any(any(each.cells[:at]) for each in data):
        return False
    return (
        all(_looks_like_a_number(_label(each)) for each in data)
        or text.startswith("*")
        or (text.endswith(".") and not text.endswith((" inc.", " ltd.")))
    )


def _looks_like_a_number(text: str) -> bool:
    return " " not in text and any(map(str.isdecimal, text))
