"""What the demo's families say: their wishes in the open round, and one objection."""

from random import Random

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.cases.services.wishes import set_many_wishes
from annie.demo.clock import Clock
from annie.placements.models import Round
from annie.placements.objections.services import answer_objection, record_objection
from annie.placements.selectors import waiting_cases
from annie.tenancy.actor import Actor

_OBJECTION = "They had hoped to live near friends from the same camp, and ask to be moved there."
_ANSWER = (
    "We asked the office near their friends, and it has no home free before they travel. "
    "Their caseworker will put them in touch with other families from their country."
)


def record_wishes(officer: Actor) -> None:
    """Give every third waiting case that is free to go anywhere up to three ranked wishes."""
    affiliates = list(Affiliate.objects.order_by("pk").values_list("pk", flat=True))
    # Families have more often heard of the large towns, which come first.
    known = affiliates[: len(affiliates) // 2]
    wishes = {}
    for case in list(waiting_cases().filter(free=True, group=None).order_by("pk"))[::3]:
        random = Random(case.number)
        places = random.sample(known, random.randint(1, 3))
        wishes[case.pk] = {pk: rank for rank, pk in enumerate(places, start=1)}
    set_many_wishes(actor=officer, wishes=wishes)


def object_and_answer(officer: Actor, supervisor: Actor, round_: Round, clock: Clock) -> None:
    cases = Case.objects.filter(pk__in=round_.seats.values("case"), free=True)
    case = cases.filter(status=Case.Status.PLACED).earliest("pk")
    clock.wait(90)
    objection = record_objection(actor=officer, case=case, text=_OBJECTION)
    clock.wait(180)
    answer_objection(actor=supervisor, objection=objection, upheld=False, text=_ANSWER)
