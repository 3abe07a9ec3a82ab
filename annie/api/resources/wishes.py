"""Where a family would like to live."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import Answer, Body, Id, Revision, several
from annie.api.resources.case_actions import Obstacle, once_each
from annie.api.resources.cases import EDIT, VIEW
from annie.cases.models import Case
from annie.cases.services import notes, wishes
from annie.cases.wish_obstacles import checked_wishes
from annie.records.wishes import WISH_RANKS

TAG = "Cases"
_RANK = "1 is a first choice. Places that are liked equally share a rank."


class Wish(Answer):
    affiliate = s.IntegerField(source="wish.affiliate_id")
    rank = s.IntegerField(source="wish.rank", help_text=_RANK)
    obstacles = Obstacle(many=True, help_text="What stands against it, other than a lack of room.")


class CaseWishes(Answer):
    revision = s.IntegerField(help_text="The case's.")
    wishes = Wish(many=True)


class GivenWish(Body):
    affiliate = Id()
    rank = s.IntegerField(min_value=WISH_RANKS[0], max_value=WISH_RANKS[-1], help_text=_RANK)


class GivenWishes(Body):
    revision = Revision("case")
    wishes = several(GivenWish, 5000, least=0, help_text="All of them. An empty list removes them.")


@operation("GET cases/{case}/wishes/", VIEW, returns=CaseWishes)
def get_case_wishes(call: Call, case: Case) -> Any:
    """Read where a family would like to live, best first."""
    notes.record_view(actor=call.actor, case=case)
    return {"revision": case.revision, "wishes": checked_wishes(case)}


@operation("PUT cases/{case}/wishes/", EDIT, body=GivenWishes, returns=CaseWishes)
def set_case_wishes(call: Call, case: Case) -> Any:
    """Replace a case's wishes.

    A wish is saved even if the case cannot go there, and it does not move a placed case.
    """
    ranks = once_each(call.body["wishes"], "affiliate", "rank", field="wishes")
    wishes.set_wishes(actor=call.actor, case=case, ranks=ranks, revision=call.body["revision"])
    return get_case_wishes(call, Case.objects.get(pk=case.pk))
