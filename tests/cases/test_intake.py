from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from annie.audit import descriptions
from annie.audit.models import Entry
from annie.audit.selectors import entries_for_case
from annie.audit.services import change
from annie.cases.conversion import records_of
from annie.cases.models import Case, CrossReference, Exclusion, Member
from annie.cases.open_rounds import open_rounds
from annie.cases.services.groups import regroup
from annie.cases.services.intake import plan_cases, prepare_saving, save_cases
from annie.cases.services.placing import spend_capacity
from annie.cases.services.scores import supply_scores
from annie.common.errors import NotFound, Refused, Stale
from annie.files.layouts import ARRIVALS
from annie.records.cases import CaseRecord, Condition, Language, MemberRecord
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope

SWAHILI = Language("Swahili", True, "Good", "Some", "None")
MOTHER = MemberRecord(
    1, "PA", "F", "COD", date(1984, 3, 24), False, "Primary", (SWAHILI,), (Condition("Asthma"),)
)
CHILD = MemberRecord(2, "DA", "F", "COD", date(2015, 9, 30))
FAMILY = CaseRecord("A1", (MOTHER, CHILD), allocated_on=date(2024, 1, 17))
ARRIVAL = date(2024, 10, 2)
WORKING = (replace(MOTHER, employed=True), CHILD)
FILE = frozenset(column.key for column in ARRIVALS.fixed_columns)


def save(team, *records, **options):
    return save_cases(actor=team.officer, records=records, **options)


def plan(team, record, columns=FILE):
    return plan_cases(actor=team.officer, records=[record], columns=columns).cases[0]


def stored(case):
    return records_of(Case.objects.filter(pk=case.pk))[case.pk]


def place(team, case, affiliate):
    with change(team.officer, Permission.EDIT_CASES) as trail:
        spend_capacity(trail, {case.pk: affiliate.pk}, team.year)
        trail.nothing_changed()


def timeline(team, case):
    lines = descriptions.describe_entries(team.officer, entries_for_case(case.pk), case_id=case.pk)
    return [line.text for line in reversed(lines)]


def test_a_new_case_is_stored_as_given_with_what_follows_from_its_members(team):
    team.affiliate("Ash"), team.affiliate("Elm")
    record = replace(FAMILY, pool="Geo", free=False, affiliate="Ash", excluded_affiliates=("Elm",))
    (case,) = save(team, record)
    assert stored(case) == record
    assert (case.size, case.ages, case.single_parent) == (2, [39, 8], True)
    assert (case.status, timeline(team, case)) == ("received", ["added this case"])


def test_the_same_records_again_change_nothing_whatever_the_letter_case(team):
    (case,) = save(team, FAMILY)
    entries = Entry.objects.count()
    assert save(team, replace(FAMILY, number="a1")) == [case]
    assert (Case.objects.get().revision, Entry.objects.count()) == (1, entries)


def test_an_edit_names_its_fields_on_the_timeline_and_no_values(team):
    (case,) = save(team, FAMILY)
    member_ids = list(Member.objects.values_list("pk"))
    edited = replace(FAMILY, urgency="URG", members=(replace(MOTHER, conditions=()), CHILD))
    save(team, edited, revision=1)
    assert (stored(case), Case.objects.get().revision) == (edited, 2)
    assert list(Member.objects.values_list("pk")) == member_ids
    assert timeline(team, case)[-1] == "changed the medical conditions and urgency of this case"
    assert "URG" not in Entry.objects.latest("number").after_json


def test_a_stale_edit_and_a_taken_number_are_refused(team):
    save(team, FAMILY)
    with pytest.raises(Stale):
        save(team, replace(FAMILY, urgency="URG"), revision=7)
    with pytest.raises(Refused, match="already a case A1") as refusal:
        save(team, replace(FAMILY, number="a1"), must_be_new=True)
    assert refusal.value.field == "number"


def with_mother(**values):
    return {"members": (replace(MOTHER, **values),)}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"number": ""}, "case number"),
        ({"number": "B\0"}, "case number"),
        ({"number": "a1"}, "more than once"),
        ({"members": ()}, "at least one member"),
        ({"members": (MOTHER, MOTHER)}, "same number"),
        ({"members": (MOTHER, replace(CHILD, relationship="PA"))}, "two principal"),
        (with_mother(birth_date=date(2999, 1, 1)), "in the future"),
        (with_mother(nationality="CG"), "three-letter"),
        (with_mother(seq=40_000), "from 0 to"),
        (with_mother(employed=True), "has not arrived"),
        ({"affiliate": "Nowhere"}, "no affiliate"),
        ({"arrived_on": ARRIVAL}, "needs its affiliate"),
        ({"cross_references": ("Z9",)}, "no case Z9"),
    ],
)
def test_one_bad_record_saves_nothing(team, values, words):
    with pytest.raises(Refused, match=words):
        save(team, FAMILY, replace(FAMILY, **{"number": "B2", **values}))
    assert not Case.objects.exists()


def test_only_officers_save_and_only_to_their_own_agency(team, rival):
    with pytest.raises(PermissionDenied):
        save_cases(actor=team.auditor, records=[FAMILY])
    (ours,) = save(team, FAMILY)
    with pytest.raises(Stale):
        prepare_saving(actor=rival.officer, plan=plan_cases(actor=team.officer, records=[FAMILY]))()
    (theirs,) = save(rival, replace(FAMILY, urgency="URG"))
    assert theirs.pk != ours.pk
    assert stored(ours) == FAMILY
    with agency_scope(rival.agency), pytest.raises(NotFound):
        supply_scores(actor=rival.officer, scores={ours.pk: None})


def test_history_spends_the_year_of_arrival_and_leaves_its_round(team):
    ash = team.affiliate("Ash", 10)
    (case,) = save(team, FAMILY)
    team.round([case], optimised=False)
    (case,) = save(team, replace(FAMILY, affiliate="Ash", arrived_on=ARRIVAL, members=WORKING))
    assert (case.status, case.affiliate, case.fiscal_year) == ("outcome_recorded", ash, 2025)
    assert Case.objects.get().status == "outcome_recorded"
    assert open_rounds().rounds_of([case.pk]) == {}
    assert [entry.action for entry in entries_for_case(case.pk)[:3]] == [
        "intake.outcomes",
        "intake.arrived",
        "round.cases_removed",
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("status", "values", "words"),
    [
        ("placed", {"affiliate": "Elm"}, "It stays there"),
        ("placed", {"affiliate": "Elm", "arrived_on": ARRIVAL}, "arrival is left out"),
        ("placed", {"arrived_on": date(2999, 1, 1)}, "in the future"),
        ("placed", {}, ""),
        ("cancelled", {"affiliate": "Ash", "arrived_on": ARRIVAL}, "stays cancelled"),
        ("outcome_recorded", {}, ""),
        ("outcome_recorded", {"arrived_on": ARRIVAL + timedelta(1)}, "date is kept"),
        (
            "outcome_recorded",
            {"members": (replace(MOTHER, employed=False), CHILD)},
            "Another outcome",
        ),
        ("outcome_recorded", {"members": (CHILD,)}, "stay in the case"),
    ],
)
def test_a_newer_file_never_undoes_what_has_happened(team, status, values, words):
    ash, _ = team.affiliate("Ash"), team.affiliate("Elm")
    (case,) = save(team, FAMILY)
    place(team, case, ash)
    if status == "outcome_recorded":
        save(team, replace(FAMILY, arrived_on=ARRIVAL, members=WORKING))
    Case.objects.update(status=status)
    before, newer = (stored(case), list(Case.objects.values())), replace(FAMILY, **values)
    notes = [note.message for note in plan(team, newer).notes]
    assert [words in note for note in notes] == ([True] if words else [])
    save(team, newer, columns=FILE)
    assert (stored(case), list(Case.objects.values())) == before


def test_absent_columns_and_empty_cells_wipe_nothing(team):
    team.affiliate("Ash")
    full = replace(FAMILY, pool="Geo", free=False, affiliate="Ash", urgency="URG")
    (case,) = save(team, full)
    members = (MemberRecord(1, languages=(Language("Swahili"),)), MemberRecord(2))
    bare = CaseRecord("A1", members, assurance_due=ARRIVAL)
    columns = {"language", "birth_date", "allocated_on", "affiliate", "assurance_due"}
    assert plan(team, bare, columns).changed_fields == ("assurance_due",)
    save(team, bare, columns=columns)
    assert stored(case) == replace(full, assurance_due=ARRIVAL)


def test_exclusions_and_cross_references_are_kept_with_their_causes(team):
    ash, elm = team.affiliate("Ash"), team.affiliate("Elm")
    case, _ = save(team, replace(FAMILY, cross_references=("B2",)), replace(FAMILY, number="B2"))
    Exclusion.objects.create(case=case, affiliate=ash, cause="safety")
    Exclusion.objects.create(case=case, affiliate=elm, cause="unsupported")
    newer = replace(FAMILY, excluded_affiliates=("Elm",))
    assert [note.field for note in plan(team, newer).notes] == [
        "excluded_affiliates",
        "cross_references",
    ]
    save(team, newer, columns=FILE)
    causes = dict(Exclusion.objects.values_list("affiliate", "cause"))
    assert causes == {ash.pk: "safety", elm.pk: "unstated"}
    assert stored(case).cross_references == ("B2",)
    with pytest.raises(Refused, match="both tied to Ash and kept from it"):
        save(team, replace(FAMILY, pool="Geo", free=False, affiliate="Ash"), columns=FILE)


def test_a_change_of_size_after_placement_is_shown(team):
    (case,) = save(team, FAMILY)
    place(team, case, team.affiliate("Ash"))
    smaller = replace(FAMILY, members=(MOTHER,))
    assert "from 2 to 1" in plan(team, smaller).notes[0].message
    save(team, smaller, columns=FILE)
    assert (Case.objects.get().size, Member.objects.count()) == (1, 1)
    assert timeline(team, case)[-1].startswith("changed the size of this case from 2 to 1, after")


def test_a_case_known_only_by_its_size_keeps_it(team):
    case = team.outline(4, {}, number="A1")
    save(team, CaseRecord("A1", (), urgency="URG"))
    case.refresh_from_db()
    assert (case.size, case.urgency) == (4, "URG")


def test_groups_follow_chains_as_they_join_and_break(team):
    chain = {"A": ("b",), "B": (), "C": ("D",), "D": ()}
    a, b, c, d = save(
        team, *(replace(FAMILY, number=n, cross_references=r) for n, r in chain.items())
    )
    (b,) = save(team, replace(FAMILY, number="B", cross_references=("C",)))

    def groups():
        return list(Case.objects.order_by("pk").values_list("group", flat=True))

    assert groups() == [a.pk] * 4
    assert b.revision == Case.objects.get(pk=b.pk).revision
    CrossReference.objects.filter(case=a).delete()
    regroup([a.pk, b.pk])
    assert groups() == [None, b.pk, b.pk, b.pk]
    assert timeline(team, c).count("added a cross-reference to this case") == 2
    assert Case.objects.get(pk=d.pk).revision > d.revision


def test_a_plan_is_not_saved_once_a_case_has_changed(team):
    save(team, FAMILY)
    planned = plan_cases(actor=team.officer, records=[replace(FAMILY, urgency="URG")])
    save(team, replace(FAMILY, assurance_due=timezone.localdate()))
    with pytest.raises(Stale):
        prepare_saving(actor=team.officer, plan=planned)()


def test_more_cases_take_no_more_queries(team):
    def queries(numbers):
        with CaptureQueriesContext(connection) as captured:
            for urgency in ("NOR", "URG"):
                save(team, *(replace(FAMILY, number=n, urgency=urgency) for n in numbers))
        return len(captured)

    assert queries("A") == queries("BCDEFGH")


def test_supplied_scores_are_replaced_checked_and_handed_back(team):
    ash = team.affiliate("Ash")
    (case,) = save(team, FAMILY)
    assert supply_scores(actor=team.officer, scores={case.pk: {ash.pk: 0.5}}) == [case.pk]
    assert supply_scores(actor=team.officer, scores={case.pk: {ash.pk: 0.5}}) == []
    assert Case.objects.values_list("supplied_scores", "revision").get() == ({str(ash.pk): 0.5}, 2)
    for junk in (-1, float("nan")):
        with pytest.raises(Refused):
            supply_scores(actor=team.officer, scores={case.pk: {ash.pk: junk}})
    supply_scores(actor=team.officer, scores={case.pk: None})
    assert Case.objects.filter(supplied_scores__isnull=True).exists()
