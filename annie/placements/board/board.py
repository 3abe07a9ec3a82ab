"""A round's board at one moment, judged by the same checker as the solver's answers."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

# Before Python 3.12, functools.cached_property makes all threads share one lock for all boards.
from django.utils.functional import cached_property

import matching
from annie.affiliates.models import PEOPLE
from annie.common.errors import Stale
from annie.placements.board.facts import Facts, balances_to_json, load_facts
from annie.placements.board.problem import as_id, build_problem
from annie.placements.board.relatives import apart_from_relatives
from annie.placements.board.state import (
    Patch,
    Position,
    State,
    limits_in,
    patched,
    positions_in,
    read_state,
)
from annie.placements.board.wishes import Wishes, WishFigures, wish_figures
from annie.placements.models import Round, Run, Seat
from annie.placements.projection import Projection, project_from_balances
from annie.placements.rules import RoundRules
from annie.records.host_languages import DEFAULT_HOST_LANGUAGES
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.scope import current_agency
from matching.planning import Plan

_WITHOUT_SERVICES = (
    matching.UnplacedKind.HELD,
    matching.UnplacedKind.FITS,
    matching.UnplacedKind.CROSS_REFERENCE,
)
_NO_PLACE = "No affiliate can take this case as things stand."
_WITHHELD = "Officers and supervisors can see the detail, which may be personal."


@dataclass(frozen=True)
class Board:
    facts: Facts
    state: State
    personal: bool  # whether its messages may name a family's needs

    @property
    def round(self) -> Round:
        return self.facts.round

    @cached_property
    def positions(self) -> dict[int, Position]:
        return positions_in(self.state)

    @cached_property
    def limits(self) -> dict[tuple[int, str], int]:
        return limits_in(self.state)

    @cached_property
    def rules(self) -> RoundRules:
        return RoundRules.from_json(self.state["rules"])

    @cached_property
    def problem(self) -> matching.Problem:
        return build_problem(
            self.facts, self.positions, self.limits, self.rules, personal=self.personal
        )

    @cached_property
    def placements(self) -> dict[str, str | None]:
        return {str(pk): as_id(position.affiliate) for pk, position in self.positions.items()}

    @cached_property
    def hand_moves(self) -> list[int]:
        """The cases that a person has placed or unplaced, and that no lock protects."""
        return [pk for pk, each in self.positions.items() if each.is_override and not each.locked]

    @cached_property
    def report(self) -> matching.Report:
        report = matching.check(self.problem, self.placements)
        apart = apart_from_relatives(self.facts, self.positions)
        return replace(report, breaches=(*report.breaches, *apart))

    @cached_property
    def unplaced(self) -> Mapping[str, matching.Unplaced]:
        """Why each unplaced case has no place. Before the first run none needs explaining."""
        found = matching.explain_unplaced(self.problem, self.placements) if self.run else {}
        if not self.hides_services:
            return found
        return {
            pk: why
            if why.kind in _WITHOUT_SERVICES
            else replace(why, message=_NO_PLACE, remedy=_WITHHELD, affiliate_id=None)
            for pk, why in found.items()
        }

    @property
    def hides_services(self) -> bool:
        """Whether no message may say which service a case needs, as that could tell a field.

        All services are then withheld alike, or the one that was left out would stand out.
        """
        return not self.personal and any(service.field for service in self.facts.services)

    @property
    def diagnosis(self) -> list[str]:
        """Why the last run found no solution."""
        messages: list[str] = self.run.summary["diagnosis"] if self.run else []
        return [_WITHHELD] if messages and self.hides_services else messages

    @property
    def scored(self) -> bool:
        return any(pk in self.facts.scores for pk in self.positions)

    @cached_property
    def wishes(self) -> Wishes:
        """They are personal, so a page shows only `shown_wishes`."""
        return {pk: each for pk, each in self.facts.caseload.wishes.items() if pk in self.positions}

    @property
    def shown_wishes(self) -> Wishes:
        return self.wishes if self.personal else {}

    @cached_property
    def wish_figures(self) -> WishFigures | None:
        """Totals are personal too: "3 of 3 first choices" tells what three families wished."""
        return wish_figures(self.wishes, self.placements) if self.shown_wishes else None

    @property
    def trades_off(self) -> bool:
        """Whether wishes can cost any score here, so that the share to keep has a meaning."""
        return bool(self.wishes) and self.scored

    def rank(self, case_id: int, affiliate_id: int | None) -> int | None:
        """The affiliate's rank among the family's wishes, if it has one and that may be shown."""
        return self.shown_wishes.get(case_id, {}).get(affiliate_id or 0)

    @cached_property
    def basis(self) -> str:
        """A digest of all that a solve depends on, apart from where the tiles are."""
        facts, agency = self.facts, current_agency()
        hosts = tuple(agency.host_languages)
        parts = (
            self.rules,
            sorted(self.limits.items()),
            balances_to_json(facts.balances),
            [(pk, case.revision) for pk, case in facts.cases.items() if pk in self.positions],
            [(pk, affiliate.revision) for pk, affiliate in facts.affiliates.items()],
            [service.definition for service in facts.services],
            sorted(facts.anchors.items()),
            self.state.get("scoring"),
            facts.forecast,
            (agency.large_family_size, agency.min_fill),
            *facts.supports,
            # The default adds nothing, because stored runs hold this digest.
            *([] if hosts == DEFAULT_HOST_LANGUAGES else [hosts]),
        )
        return hashlib.sha256(repr(parts).encode()).hexdigest()

    @cached_property
    def digest(self) -> str:
        """A digest that is equal for two boards if a page would show them alike."""
        years = self.projection.affiliates.values() if self.projection else ()
        hints = [(each.standing.value, each.scarce_services) for each in years]
        text = json.dumps([self.basis, self.round.state, self.state, hints], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:20]

    @property
    def run(self) -> Run | None:
        return self._run(self.state.get("run"))

    @property
    def baseline(self) -> Run | None:
        """The last run that no human choice had a hand in."""
        return self._run(self.state.get("baseline"))

    @cached_property
    def plan(self) -> Plan | None:
        """The prices that the last run used."""
        stored = self.run.summary["plan"] if self.run and self.rules.plan_ahead else None
        return Plan.from_dict(stored) if stored else None

    @cached_property
    def projection(self) -> Projection | None:
        """Where the year is heading with this board, if the round is undecided and plans ahead."""
        facts = self.facts
        if not self.rules.plan_ahead or self.round.closing_room is not None:
            return None
        balances = {}
        for pk, services in facts.balances.items():
            here = self.report.use.get(str(pk), {}).get(PEOPLE, 0)
            people = replace(services[PEOPLE], held=services[PEOPLE].held + here)
            balances[pk] = {**services, PEOPLE: people}
        affiliates = list(facts.affiliates.values())
        return project_from_balances(self.round.fiscal_year, affiliates, facts.services, balances)

    @property
    def run_still_applies(self) -> bool:
        """Whether the last run is still the best answer to this board's problem.

        Adding a lock does not change the answer, but lifting one may.
        A hand move that the run kept counts as a lock for as long as the case stays there.
        """
        if self.run is None or self.run.basis != self.basis:
            return False
        kept_moves = {pk: self.placements.get(pk) for pk in self.run.summary.get("kept", ())}
        locks = {**self.problem.locks, **kept_moves}
        return bool(self.run.summary["locks"].items() <= locks.items())

    @property
    def optimised(self) -> bool:
        summary: dict[str, Any] = self.run.summary if self.run else {}
        return self.run_still_applies and summary["placements"] == self.placements

    def position(self, case_id: int) -> Position:
        if case_id not in self.positions:
            raise Stale("That case is no longer in this round.")
        return self.positions[case_id]

    def group(self, case_id: int) -> list[int]:
        """The case and those on this board that are cross-referenced with it."""
        self.position(case_id)
        return [int(case.id) for case in self.problem.group(str(case_id))]

    def score(self, case_id: int, affiliate_id: int | None) -> float:
        return self.facts.scores.get(case_id, {}).get(str(affiliate_id), 0.0)

    def place_name(self, affiliate_id: int | None) -> str:
        return self.facts.affiliates[affiliate_id].name if affiliate_id else "Unplaced"

    def after(self, patch: Patch) -> "Board":
        return replace(self, state=patched(self.state, patch))

    def _run(self, pk: int | None) -> Run | None:
        if pk is None:
            return None
        if pk not in self.facts.runs:
            self.facts.runs[pk] = Run.objects.only("basis", "summary").get(pk=pk)
        return self.facts.runs[pk]


def load_board(actor: Actor, round_: Round, *, personal: bool = True) -> Board:
    seats = Seat.objects.filter(round=round_).values_list("case", *Position._fields)
    positions = {case_id: Position(*position) for case_id, *position in seats}
    return Board(
        facts=load_facts(round_, positions),
        state=read_state(round_, positions),
        personal=personal and actor.can(Permission.VIEW_CASES),
    )
