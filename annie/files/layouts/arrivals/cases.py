"""Gathering cases from the rows of the agency export."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from annie.files.layouts.arrivals.codes import FREE_POOLS, NORMAL
from annie.files.layouts.arrivals.members import gather_member
from annie.files.layouts.arrivals.names import Names
from annie.files.layouts.arrivals.own_values import OwnValues
from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.files.layouts.arrivals.sizes import Sizes
from annie.files.layouts.arrivals.ties import Ties
from annie.files.layouts.interface import Sourced
from annie.files.tables import is_missing
from annie.files.tables.faults import quoted
from annie.records.cases import FAMILY_COUNTS, PRINCIPAL, CaseRecord
from annie.records.member_fields import MEMBER_FIELDS
from annie.records.rules import age_group, working_age_members

People = dict[int, list[int]]  # Each Seq has the indexes of its rows.


def gather_cases(parsed: ParsedColumns) -> Iterator[tuple[int, Sourced[CaseRecord]]]:
    """Each case in order of appearance, with the index of its first row."""
    by_case: dict[str, list[int]] = defaultdict(list)
    for index, number in enumerate(parsed.columns["case"]):
        if number:
            by_case[number].append(index)
    sizes, ties, names = Sizes(parsed), Ties(parsed), Names(parsed)
    own = OwnValues(parsed)
    undated: list[int] = []
    for number, rows in by_case.items():
        people = _people(parsed, rows, sizes)
        described = ties.apply(_gather_case(parsed, number, rows, people), rows)
        _check_principal(parsed, described, people)
        _check_dates(parsed, described, rows, people)
        _check_affiliates(parsed, described, rows)
        case = sizes.complete(own.apply(names.apply(described, people), rows, people), rows)
        _check_outcome(parsed, case, people)
        undated += [
            people[each.seq][0]
            for each in case.members
            if each.birth_date is None and each.seq in people and not age_group(case, each)
        ]
        yield rows[0], Sourced(case, tuple(map(parsed.cells.row_number, rows)))
    _warn_of_undated(parsed, undated)
    _warn_of_families_of_one(parsed, list(by_case.values()))


def _people(parsed: ParsedColumns, rows: list[int], sizes: Sizes) -> People:
    cells = parsed.cells
    if "seq" not in cells:
        _warn_of_lookalikes(parsed, rows)
        return {seq: [index] for seq, index in enumerate(rows, start=1)}
    people: People = defaultdict(list)
    for index in rows:
        if (seq := parsed.columns["seq"][index]) is not None:
            people[seq].append(index)
        elif len(rows) == 1 and sizes.are_given(rows):
            people[1].append(index)
        elif is_missing(cells.table.rows[index].cells[cells.positions["seq"]]):
            cells.error(
                index, "seq", "Every row needs a value here.", "Fill it in, or delete the row."
            )
    return people


def _warn_of_lookalikes(parsed: ParsedColumns, rows: list[int]) -> None:
    """With no Seq, twins look like one person who has a row for each language."""
    cells = parsed.cells
    first: dict[tuple[object, ...], int] = {}
    for index in rows if len(rows) > 1 else ():
        if parsed.columns["birth_date"][index]:
            person = tuple(parsed.columns[field.name][index] for field in MEMBER_FIELDS)
            if (other := first.setdefault(person, index)) != index:
                message = f"This looks like the person in row {cells.row_number(other)}. "
                message += "They were counted as two."
                remedy = "If they are one, delete a row, or add a column Seq that numbers people."
                cells.warn(index, "birth_date", message, remedy)


def _warn_of_families_of_one(parsed: ParsedColumns, cases: list[list[int]]) -> None:
    cells = parsed.cells
    if not cases or any(key in cells for key in FAMILY_COUNTS) or max(map(len, cases)) > 1:
        return
    # A Seq of 1 throughout says that rows are people. Higher numbers alone look like sizes.
    sizes = len(cases) > 1 and any(seq and seq > 1 for seq in parsed.columns["seq"])
    if "seq" not in cells or sizes:
        message = "Every case has one row and no size, so each was read as one person."
        remedy = 'If a row is a whole family, add or map a column "Family Size".'
        cells.warnings.append(cells.table.header_fault("", message, remedy))


def _check_outcome(parsed: ParsedColumns, case: CaseRecord, people: People) -> None:
    if len(people) == 1 < len(case.members) and len(working_age_members(case)) > 1:
        [rows] = people.values()
        for key in (each.key for each in parsed.cells.settings.outcomes):
            if parsed.found(key, rows):
                message = "This outcome was taken for the first adult's. The others' are not known."
                parsed.cells.warn(rows[0], key, message, "Give each adult a row to say more.")


def _gather_case(parsed: ParsedColumns, number: str, rows: list[int], people: People) -> CaseRecord:
    pool = parsed.agreed("pool", rows, "case") or "Free"
    references = _listed(parsed, "cross_references", rows)
    return CaseRecord(
        number=number,
        members=tuple(gather_member(parsed, seq, people[seq]) for seq in sorted(people)),
        pool=pool,
        free=pool in FREE_POOLS,
        urgency=_urgency(parsed, rows),
        allocated_on=_allocation_date(parsed, rows),
        arrived_on=parsed.agreed("arrived_on", rows, "case"),
        assurance_due=parsed.agreed("assurance_due", rows, "case"),
        affiliate=parsed.agreed("affiliate", rows, "case") or "",
        cross_references=tuple(other for other in references if other != number),
        excluded_affiliates=_listed(parsed, "excluded_affiliates", rows),
    )


def _listed(parsed: ParsedColumns, key: str, rows: list[int]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(item for items in parsed.found(key, rows) for item in items))


def _urgency(parsed: ParsedColumns, rows: list[int]) -> str:
    found = parsed.found("urgency", rows)
    urgency = next((code for code in found if code != NORMAL), NORMAL)
    if len(found) > 1:
        message = f"The case has several urgency codes. It is expedited, as {quoted(urgency)}."
        parsed.cells.warn(found[urgency], "urgency", message)
    return urgency


def _allocation_date(parsed: ParsedColumns, rows: list[int]) -> date | None:
    found = parsed.found("allocated_on", rows)
    earliest = min(found, default=None)
    if len(found) > 1:
        # The earliest is kept, so that a family does not lose its place among the longest-waiting.
        message = f"The case has {len(found)} allocation dates. The earliest, {earliest}, was kept."
        parsed.cells.warn(found[max(found)], "allocated_on", message)
    return earliest


def _check_principal(parsed: ParsedColumns, case: CaseRecord, people: People) -> None:
    cells = parsed.cells
    principals = [people[each.seq][0] for each in case.members if each.relationship == PRINCIPAL]
    for index in principals[1:]:
        message = (
            f"Case {quoted(case.number)} has two principal applicants: "
            f"the other is in row {cells.row_number(principals[0])}."
        )
        remedy = "Keep PA for one of them, or give each family its own case number."
        cells.error(index, "relationship", message, remedy)
    if not principals and any(member.relationship for member in case.members):
        message = f"Case {quoted(case.number)} has no principal applicant. This member stands in."
        remedy = "Mark one member PA, and check that none is missing from the file."
        cells.warn(people[case.members[0].seq][0], "relationship", message, remedy)


def _check_dates(parsed: ParsedColumns, case: CaseRecord, rows: list[int], people: People) -> None:
    if not case.arrived_on:
        return
    if case.allocated_on and case.arrived_on < case.allocated_on:
        message = (
            f"The case arrived before its allocation on {case.allocated_on}. "
            "Both dates were kept. Ages count on the arrival date, and the case spends the "
            "capacity of that date's fiscal year."
        )
        parsed.cells.warn(parsed.found("arrived_on", rows)[case.arrived_on], "arrived_on", message)
    for member in case.members:
        if member.birth_date and case.arrived_on < member.birth_date <= parsed.cells.settings.today:
            message = (
                f"This person was born after the arrival on {case.arrived_on}, and counts as 0."
            )
            parsed.cells.warn(people[member.seq][0], "birth_date", message, "Check both dates.")


def _check_affiliates(parsed: ParsedColumns, case: CaseRecord, rows: list[int]) -> None:
    cells = parsed.cells
    if not case.free and not case.affiliate and not cells.has_error(rows[0]):
        message = f"Case {quoted(case.number)} is tied, but names no affiliate."
        key = "tied_to" if "tied_to" in cells else "affiliate"
        cells.warn(rows[0], key, message, "Name the affiliate where its relatives live.")
    if case.affiliate in case.excluded_affiliates and not case.arrived_on:
        index = parsed.found("affiliate", rows).get(case.affiliate, rows[0])
        message = "The case's own affiliate is also among those it excludes."
        cells.error(index, "affiliate", message, "Remove it from one of the two columns.")


def _warn_of_undated(parsed: ParsedColumns, undated: list[int]) -> None:
    cells = parsed.cells
    undated = [index for index in undated if not cells.has_error(index)]
    if undated and not cells.questions:
        who = (
            "This person has" if len(undated) == 1 else f"{len(undated):,} people, from here, have"
        )
        message = f"{who} no birth date, and cannot count as a child or as of working age."
        cells.warn(min(undated), "birth_date", message, "Add birth dates or ages where known.")
