"""Rounds' side of `annie.cases.open_rounds`."""

from collections import namedtuple
from collections.abc import Collection, Iterable
from typing import Any

from django.db.models import QuerySet

from annie.audit.services import Trail
from annie.cases.models import Case
from annie.cases.needs import NEED_FIELDS
from annie.cases.open_rounds import RoundLink
from annie.placements.models import Seat
from annie.placements.selectors import waiting_cases
from annie.placements.services.rounds import withdraw_cases
from annie.tenancy.links import agency_url

# Plain rows with a case's own field names, as models are slow to build on every poll.
_Held = namedtuple("_Held", ["pk", *NEED_FIELDS])  # type: ignore[misc]


class Boards:
    def holds(self, fiscal_year: int, except_round: int | None) -> Iterable[tuple[int, Case]]:
        seats = Seat.objects.filter(
            undecided=True, round__fiscal_year=fiscal_year, affiliate__isnull=False
        ).exclude(round_id=except_round or 0)
        rows = seats.values_list("affiliate", "case", *(f"case__{name}" for name in NEED_FIELDS))
        held: list[Any] = [(row[0], _Held._make(row[1:])) for row in rows]
        return held

    def rounds_of(self, case_ids: Collection[int]) -> dict[int, RoundLink]:
        seats = Seat.objects.filter(undecided=True).values_list(
            "case", "round", "round__name", "affiliate"
        )
        wanted = set(case_ids)
        return {
            case_id: RoundLink(pk, name, agency_url("placements:board", pk), affiliate_id)
            for case_id, pk, name, affiliate_id in seats
            if case_id in wanted
        }

    def waiting_cases(self) -> QuerySet[Case]:
        return waiting_cases()

    def withdraw(self, trail: Trail, case_ids: Collection[int]) -> None:
        withdraw_cases(trail, case_ids)
