"""However a service writes to a case or an affiliate, its revision rises."""

import pytest
from django.apps import apps

from annie.affiliates.models import Affiliate
from annie.cases.models import Case, CrossReference, Exclusion, Member, OutcomeKind
from annie.cases.parts import CasePart
from annie.cases.services import constraints

UPSERT = {"update_conflicts": True, "unique_fields": ["id"]}
WRITES = {
    "update": lambda case, place: Case.objects.filter(pk=case.pk).update(pool="Other"),
    "save of an old instance": lambda case, place: case.save(),
    "save of one field": lambda case, place: case.save(update_fields=["pool"]),
    "bulk update": lambda case, place: Case.objects.bulk_update([case], ["pool"]),
    "upsert": lambda case, place: Case.objects.bulk_create(
        [case], **UPSERT, update_fields=["pool"]
    ),
    "member updated": lambda case, place: case.members.update(sex="F"),
    "member saved": lambda case, place: case.members.get().save(),
    "member deleted": lambda case, place: case.members.get().delete(),
    "members added": lambda case, place: Member.objects.bulk_create([Member(case=case, seq=9)]),
    "exclusion added": lambda case, place: Exclusion.objects.create(case=case, affiliate=place),
    "exclusions deleted": lambda case, place: case.exclusions.all().delete(),
}


def revisions():
    return dict(Case.objects.values_list("number", "revision"))


@pytest.mark.slow
@pytest.mark.parametrize("write", WRITES)
def test_any_write_raises_the_revision_of_that_case_alone(team, write):
    north, south = team.affiliate("North"), team.affiliate("South")
    case, _ = team.family("A"), team.family("B")
    constraints.exclude_affiliate(actor=team.officer, case=case, affiliate=south, cause="safety")
    before = revisions()
    WRITES[write](case, north)
    assert revisions()["A"] > before["A"]
    assert revisions()["B"] == before["B"]


def test_a_cross_reference_raises_the_revisions_of_both_chains(team):
    a, b, c, _ = map(team.family, "ABCD")
    constraints.add_cross_reference(actor=team.officer, case=a, other=b)
    before = revisions()
    CrossReference.objects.create(case=c, other=b)
    assert {number for number, now in revisions().items() if now > before[number]} == set("ABC")


def test_any_write_raises_an_affiliates_revision(team):
    north = team.affiliate("North")
    Affiliate.objects.update(single_parents=False)
    north.save()
    assert Affiliate.objects.get().revision == north.revision == 3


def test_every_other_table_of_the_cases_app_is_a_part_of_its_case():
    others = set(apps.get_app_config("cases").get_models()) - {Case, OutcomeKind}
    assert {model for model in others if not issubclass(model, CasePart)} == set()
