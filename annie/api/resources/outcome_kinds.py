"""The kinds of outcome that an agency follows. They are defined on their page."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import Answer, list_of
from annie.cases.outcome_kinds import all_outcomes
from annie.tenancy.roles import Permission

TAG = "Cases"


class OutcomeKind(Answer):
    key = s.CharField(help_text="The first kind's is `employed`.")
    name = s.CharField()
    days = s.IntegerField(help_text="It falls due this long after arrival.")
    asked_from = s.DateField(allow_null=True, help_text="Never due for earlier arrivals.")
    about_staying = s.BooleanField(help_text="Leaving is its no, so `moved_away` is refused.")
    retired = s.BooleanField()
    chosen = s.BooleanField(help_text="New scorers learn it, and reports count it.")


@operation("GET outcome-kinds/", Permission.ENTER, returns=list_of(OutcomeKind))
def list_outcome_kinds(call: Call) -> Any:
    """List the kinds of outcome, with employment first."""
    return {"results": all_outcomes()}
