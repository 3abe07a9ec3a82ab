"""Recording a family's ranked places."""

import pytest

from annie.audit.models import Entry
from annie.cases.services.wishes import set_many_wishes, set_wishes
from annie.cases.wishes import wishes_of
from annie.common.errors import NotFound, Refused, Stale
from annie.privacy.exporting.case_export import case_sections
from annie.privacy.services.erasure import erase_case
from tests.cases.families import fresh, timeline


def test_wishes_are_replaced_whole_and_the_trail_does_not_say_what_they_are(team):
    north, south, east = map(team.affiliate, ["North", "South", "East"])
    case, other = team.family("A"), team.family("B")
    set_wishes(actor=team.officer, case=case, ranks={east.pk: 1})
    before = fresh(case).revision
    set_wishes(actor=team.officer, case=case, ranks={north.pk: 1, south.pk: 1})
    assert wishes_of([case, other.pk]) == {case.pk: {north.pk: 1, south.pk: 1}}
    assert fresh(case).revision > before
    assert timeline(team, case)[-1] == "changed the wishes of this case"
    assert Entry.objects.latest("number").after == {"count": 1}
    set_wishes(actor=team.officer, case=case, ranks={})
    assert wishes_of([case]) == {}


def test_the_same_wishes_again_change_nothing(team):
    north, case = team.affiliate("North"), team.family("A")
    set_wishes(actor=team.officer, case=case, ranks={north.pk: 1})
    before = fresh(case).revision, Entry.objects.count()
    set_many_wishes(actor=team.officer, wishes={case.pk: {north.pk: 1}})
    assert (fresh(case).revision, Entry.objects.count()) == before


def test_a_bad_rank_an_unknown_affiliate_and_a_stale_edit_are_refused(team):
    north, case = team.affiliate("North"), team.family("A")
    set_wishes(actor=team.officer, case=case, ranks={north.pk: 2})
    for rank in (0, 1.5, 1000):
        with pytest.raises(Refused, match="whole number from 1 to 999"):
            set_wishes(actor=team.officer, case=case, ranks={north.pk: rank})
    with pytest.raises(NotFound):
        set_wishes(actor=team.officer, case=case, ranks={north.pk + 1: 1})
    with pytest.raises(Stale):
        set_wishes(actor=team.officer, case=case, ranks={}, revision=case.revision)
    assert wishes_of([case]) == {case.pk: {north.pk: 2}}


def test_wishes_are_in_the_cases_own_export_until_it_is_erased(team):
    north, case = team.affiliate("North"), team.family("A")
    set_wishes(actor=team.officer, case=case, ranks={north.pk: 1})
    sections = {each.title: each.rows for each in case_sections(team.supervisor, case)}
    assert sections["Wishes"] == [{"Rank": 1, "Affiliate": "North"}]
    erase_case(actor=team.supervisor, case=case, confirmation="A")
    assert wishes_of([case]) == {}
    with pytest.raises(Stale):
        set_many_wishes(actor=team.officer, wishes={case.pk: {north.pk: 1}})
