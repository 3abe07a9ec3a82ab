"""What staff and families are told of a placement."""

import re

import pytest
from django.utils import timezone

from annie.accounts.services.agencies import change_settings
from annie.audit.models import Entry
from annie.cases.models import Case, Exclusion
from annie.cases.selectors import access_log
from annie.cases.services.constraints import add_cross_reference, exclude_affiliate, set_tie
from annie.cases.services.scores import supply_scores
from annie.cases.services.transferring import transfer_case
from annie.cases.services.wishes import set_wishes
from annie.placements.board.board import load_board
from annie.placements.reasons.why_here import why_here
from annie.placements.rules import RoundRules
from annie.placements.services import board_actions
from annie.privacy.services.erasure import erase_case
from tests.api.support import Api
from tests.cases.families import fresh
from tests.factories import signed_in

ONLY_ROOM = "Once the other cases were placed, only South could still take this family."
OTHERS_GAIN = (
    "North offered a better predicted chance of work, but it was full, and moving others out "
    "would have cost them at least as much as this family gained."
)


def why(table, case, actor=None):
    return why_here(load_board(actor or table.team.officer, table.board().round), case.pk)


def panel(table, case, actor=None):
    url = table.team.url("placements:case", table.round.pk, case.pk)
    return signed_in(actor or table.team.officer).get(url).text


def approve(table):
    table.submit()
    table.approve()


def printed(team, case):
    """The words on the paper."""
    html = signed_in(team.officer).get(team.url("placements:for_family", case.pk)).text
    [article] = re.findall(r"<article.*</article>", html, re.DOTALL)
    return " ".join(re.sub(r"<[^>]+>", " ", article).split())


def test_the_panel_and_the_api_say_what_decided_and_why_not_the_alternative(week, team):
    html = panel(week, week.b)
    assert html.index("Why here?") < html.index(ONLY_ROOM) < html.index(OTHERS_GAIN)
    assert html.index(OTHERS_GAIN) < html.index("<table")
    record = signed_in(team.auditor).get(team.url("reports:case_record", week.b.pk))
    assert OTHERS_GAIN in record.text
    told = Api(team.auditor).get(f"rounds/{week.round.pk}/cases/{week.b.pk}/reasons/")
    assert told == {
        "sentences": [ONLY_ROOM, OTHERS_GAIN],
        "by_person": False,
        "changed_since": False,
        "kind": "only_room",
        "alternative": week.north.pk,
        "why_not": "full_for_scores",
    }


def test_a_hand_move_is_a_persons_and_leaves_the_others_reasons_as_they_were(week):
    week.move(week.a, None)
    assert why(week, week.a) is None
    assert why(week, week.b).sentences == (ONLY_ROOM, OTHERS_GAIN)
    assert "The round has changed since" in panel(week, week.b)
    week.move(week.b, week.north)
    approve(week)
    assert why(week, week.b).sentences == (
        "A person chose North, where Annie had recommended South.",
        "The reason that was given is “Housing”.",
    )


def test_a_lock_on_the_recommended_place_keeps_the_reason_for_it(week):
    week.lock(week.b)
    week.optimise()
    assert why(week, week.b).sentences == (ONLY_ROOM, OTHERS_GAIN)
    week.act(board_actions.undo)
    assert why(week, week.b).sentences == (ONLY_ROOM, OTHERS_GAIN)


def test_reasons_outlast_new_scores_and_later_capacity_but_not_an_erasure(week, team):
    supply_scores(actor=team.officer, scores={week.b.pk: {week.north.pk: 0.1, week.south.pk: 0.2}})
    assert why(week, week.b).changed_since
    approve(week)
    team.approve_capacity(week.north, 50)
    assert why(week, week.b).sentences == (ONLY_ROOM, OTHERS_GAIN)
    erase_case(actor=team.supervisor, case=week.a, confirmation="A")
    assert why(week, week.b).sentences[1].endswith("had too little room left.")
    assert "no longer on record" in why(week, week.a).sentences[0]


def test_a_round_with_no_scores_claims_no_prediction(team, table_of):
    for name in "North", "South":
        team.affiliate(name, 9)
    table = table_of([case := team.family("F")])
    [sentence] = why(table, case).sentences
    assert sentence.endswith("no prediction favoured one over another.")
    approve(table)
    assert "chance" not in printed(team, case)


def test_an_auditor_is_told_no_need(team, table_of):
    north, south = team.affiliate("North", 9, medical_needs=[]), team.affiliate("South", 9)
    case = team.family("F", condition="Zebrapox")
    supply_scores(actor=team.officer, scores={case.pk: {north.pk: 0.9, south.pk: 0.1}})
    table = table_of([case])
    assert "Zebrapox" in why(table, case).sentences[1]
    assert why(table, case, team.auditor).sentences[1].endswith("one or more of its needs.")


def test_pacing_is_not_passed_off_as_a_full_affiliate(team, table_of, monkeypatch):
    monkeypatch.setattr("annie.placements.board.planning.share_placed", lambda year: 0.0)
    north, south = team.affiliate("North", 30), team.affiliate("South", 3000)
    case = team.outline(25, {north: 0.9, south: 0.1})
    table = table_of([case], rules=RoundRules(max_fill=110, pacing=True))
    assert "even pace" in why(table, case).sentences[1]


def test_a_wish_is_told_to_officers_and_the_family_as_it_was_and_not_to_auditors(team, table_of):
    north, south = team.affiliate("North", 9), team.affiliate("South", 9)
    cases = [team.outline(1, {north: 0.9, south: 0.89}) for _ in range(2)]
    set_wishes(actor=team.officer, case=cases[0], ranks={south.pk: 1})
    table = table_of(cases)
    assert why(table, cases[0]).sentences[0] == "South was the family's first choice."
    wished, silent = (why(table, case, team.auditor) for case in cases)
    assert wished.kind is silent.kind is None
    assert " ".join(wished.sentences).replace("South", "North") == " ".join(silent.sentences)
    approve(table)
    set_wishes(actor=team.officer, case=fresh(cases[0]), ranks={north.pk: 1})
    assert "You asked for this place. It was your first choice." in printed(team, cases[0])


def test_the_family_is_told_of_the_program_the_person_the_reason_and_how_to_object(week, team):
    url = team.url("placements:for_family", week.b.pk)
    assert signed_in(team.officer).get(url).status_code != 200
    approve(week)
    words = printed(team, week.b)
    assert "South" in words
    assert "North" not in words
    assert "A person on our staff made the final decision" in words
    assert "none gave your family a better chance of work" in words
    assert "your caseworker" in words
    assert access_log(week.b).count() == 1

    change_settings(actor=team.administrator, objection_contact="Ring <Quillfeather>")
    assert "Ring &lt;Quillfeather&gt;" in printed(team, week.b)
    assert "Quillfeather" not in str(list(Entry.objects.values()))
    page = Api(team.officer).get(f"cases/{week.b.pk}/family-page/")
    assert (page["chosen_by"], page["contact"]) == ("recommendation", "Ring <Quillfeather>")


def test_an_override_and_a_transfer_read_alike_and_give_no_staff_reason(week, team):
    east = team.affiliate("East", 9)
    team.approve_capacity(week.north, 20)
    week.move(week.b, week.north)
    approve(week)
    supply_scores(actor=team.officer, scores={week.c.pk: {east.pk: 0.1}})
    Case.objects.get(pk=week.c.pk).exclusions.all().delete()
    transfer_case(actor=team.officer, case=week.c, to=east, reason="Housing", note="Quillfeather")
    moved, transferred = printed(team, week.b), printed(team, week.c)
    assert "A person on our staff chose this place" in moved
    assert "Housing" not in moved
    assert re.sub(r"\bC\b", "B", transferred).replace("East", "North") == moved


def test_a_case_that_came_already_placed_is_not_said_to_be_annies_choice(team):
    case = team.family(
        "F", affiliate=team.affiliate("West", 9).name, arrived_on=timezone.localdate()
    )
    assert "did not choose or suggest this place" in printed(team, case)


def test_a_cross_reference_reads_as_a_tie_does(team, table_of):
    north, south = team.affiliate("North", 9), team.affiliate("South", 9)
    tied, linked = (team.outline(1, {north: 0.9, south: 0.1}, name) for name in ("Q1", "Q2"))
    set_tie(actor=team.officer, case=tied, affiliate=south)
    add_cross_reference(actor=team.officer, case=tied, other=linked)
    table = table_of([tied, linked])
    assert "cross-referenced" in why(table, linked).sentences[0]
    approve(table)
    assert printed(team, linked).replace("Q2", "Q1") == printed(team, tied)


@pytest.mark.slow
@pytest.mark.parametrize("wishes", [False, True])
def test_the_page_is_the_same_whatever_an_exclusion_hides(team, table_of, wishes):
    """Each family ends at Home. Only what is true of the other affiliates differs."""
    home, full = team.affiliate("Home", 90), team.affiliate("Full", 0)
    hidden, worse = team.affiliate("Hidden", 90), team.affiliate("Worse", 90)
    worlds = {
        "better": {hidden: 0.9, worse: 0.1},
        "poorer": {hidden: 0.2, worse: 0.1},
        "equal": {hidden: 0.5},
        "thelast": {hidden: 0.9},
        "nospace": {full: 0.9, worse: 0.1},
        "nothing": {worse: 0.1},
    }
    cases = [team.outline(1, {home: 0.5, **scores}, name) for name, scores in worlds.items()]
    for case, scores in zip(cases, worlds.values(), strict=True):
        if hidden in scores:
            exclude_affiliate(actor=team.officer, case=case, affiliate=hidden, cause="safety")
        if wishes:
            first = hidden if hidden in scores else full
            set_wishes(actor=team.officer, case=fresh(case), ranks={first.pk: 1, home.pk: 2})
    table = table_of(cases)
    assert "must be kept from it" in why(table, cases[0]).sentences[1]
    approve(table)
    pages = {printed(team, case).replace(f": {case}", "") for case in cases}
    assert len(pages) == 1
    assert ("second choice" in pages.pop()) == wishes


def test_a_wish_that_is_corrected_before_approval_is_not_told_to_the_family(team, table_of):
    north, south = team.affiliate("North", 9), team.affiliate("South", 9)
    case = team.outline(1, {north: 0.9, south: 0.89})
    set_wishes(actor=team.officer, case=case, ranks={south.pk: 1})
    table = table_of([case])
    table.submit()
    set_wishes(actor=team.officer, case=fresh(case), ranks={north.pk: 1})
    table.approve()
    assert "You asked for this place" not in printed(team, case)
    assert why(table, case).changed_since
    assert not why(table, case, team.auditor).changed_since


def test_wishes_that_could_not_be_met_at_all_are_told_to_officers_only(team, table_of):
    north, south = team.affiliate("North", 9), team.affiliate("South", 9)
    case = team.outline(1, {north: 0.9, south: 0.5}, unsupported=[south])
    set_wishes(actor=team.officer, case=case, ranks={south.pk: 1})
    table = table_of([case])
    assert why(table, case).sentences[1].startswith("None of the affiliates that the family asked")
    # The trail says that there were wishes, so a reason without any would tell their fate.
    assert why(table, case, team.auditor).kind is None


def test_a_decline_is_not_told_as_a_danger_to_the_family(team, table_of):
    north, south = team.affiliate("North", 9), team.affiliate("South", 9)
    case = team.outline(1, {north: 0.9, south: 0.5})
    Exclusion.objects.create(case=case, affiliate=north, cause=Exclusion.Cause.DECLINED)
    told = why(table_of([case]), case).sentences[1]
    assert told == "The best alternative, North, had declined this family."
