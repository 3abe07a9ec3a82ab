from dataclasses import replace
from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Body, FiscalYear, FreeText, Ids, Moment, Named, Revision
from annie.api.framework.staleness import as_seen
from annie.api.path_objects import find
from annie.api.serializers.rules import GivenRules, Rules
from annie.api.serializers.trail import EntryPage, entry_page
from annie.audit.selectors import entries_about
from annie.cases.selectors import this_fiscal_year
from annie.placements.models import Round
from annie.placements.rules import RoundRules
from annie.placements.services import board_actions, rounds
from annie.tenancy.roles import Permission

TAG = "Rounds"
VIEW, WORK = Permission.VIEW_ROUNDS, Permission.WORK_BOARD


class RoundSerializer(Named):
    fiscal_year = s.IntegerField()
    state = s.ChoiceField(Round.State.values)
    revision = s.IntegerField(
        source="version", help_text="Rises with every change to its board or its state."
    )
    rules = Rules(source="current_rules")
    scorer = s.IntegerField(source="scorer_id", allow_null=True)
    created_by = Named(allow_null=True)
    created_at = Moment()
    submitted_by = Named(allow_null=True)
    submitted_at = Moment(allow_null=True)
    decided_by = Named(allow_null=True, help_text="Who last approved, returned or discarded it.")
    decided_at = Moment(allow_null=True)
    comment = FreeText()


class RoundQuery(Paging):
    state = s.ChoiceField(Round.State.values, required=False)
    fiscal_year = FiscalYear(required=False)


class RoundCases(Body):
    cases = Ids(help_text="Waiting cases that are cross-referenced with them come too.")


class NewRound(RoundCases):
    name = s.CharField(max_length=100, help_text="Auditors see it, so name no person.")
    fiscal_year = FiscalYear(required=False, help_text="Whose capacity it spends. Else this one.")
    rules = GivenRules(required=False, help_text="Where they differ from the agency's usual ones.")


class Seen(Body):
    revision = Revision("round", source="version")


class RulesChange(Seen, GivenRules):
    pass


@operation("GET rounds/", VIEW, query=RoundQuery, returns=page_of(RoundSerializer))
def list_rounds(call: Call) -> Any:
    """List rounds."""
    found = Round.objects.select_related("created_by", "submitted_by", "decided_by")
    return page(call, found.filter(**filters_of(call)))


@operation("POST rounds/", WORK, body=NewRound, returns=RoundSerializer, status=201)
def open_round(call: Call) -> Round:
    """Open a round with waiting cases. All are unplaced until it is optimised."""
    return rounds.open_round(
        actor=call.actor,
        name=call.body["name"],
        fiscal_year=call.body.get("fiscal_year") or this_fiscal_year(),
        case_ids=call.body["cases"],
        rules=replace(RoundRules.usual(call.actor.agency), **call.body.get("rules", {})),
    )


@operation("GET rounds/{round}/", VIEW, returns=RoundSerializer)
def get_round(call: Call, round_: Round) -> Round:
    """Read a round."""
    return round_


@operation("PATCH rounds/{round}/rules/", WORK, body=RulesChange, returns=RoundSerializer)
def change_round_rules(call: Call, round_: Round) -> Round:
    """Change some of a round's rules. That is an override."""
    changes = dict(call.body)
    with as_seen(call.actor, WORK, round_, version=changes.pop("version")):
        rules = replace(find(Round, round_.pk).current_rules, **changes)
        return board_actions.change_rules(actor=call.actor, round_=round_, rules=rules).after.round


@operation("POST rounds/{round}/cases/", WORK, body=RoundCases, returns=RoundSerializer)
def add_cases_to_round(call: Call, round_: Round) -> Round:
    """Add waiting cases to an open round."""
    rounds.add_cases(actor=call.actor, round_=round_, case_ids=call.body["cases"])
    return find(Round, round_.pk)


@operation("GET rounds/{round}/history/", VIEW, query=Paging, returns=EntryPage)
def get_round_history(call: Call, round_: Round) -> Any:
    """List the trail's entries about a round."""
    return entry_page(call, entries_about(round_))
