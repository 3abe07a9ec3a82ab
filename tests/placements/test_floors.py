import json
from dataclasses import replace

import pytest

import matching
from annie.accounts.services.agencies import change_settings, create_agency
from annie.api.serializers.board import BoardSerializer, board_detail
from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries_about
from annie.cases.groupings import all_groupings, build_groups, read_rows
from annie.cases.models import Case, Member
from annie.common.errors import Refused
from annie.fields.models import FieldDefinition
from annie.placements.board.board import load_board
from annie.placements.display.floors import floors_of
from annie.placements.forms import RulesForm
from annie.placements.models import Round, Run
from annie.placements.rules import RoundRules
from annie.placements.services import board_actions
from annie.placements.services.forecast import set_forecast
from annie.privacy.erasing.snapshots import blur_snapshots
from annie.reports.year.groups import year_groups
from annie.tenancy.models import Agency
from tests.factories import signed_in

PLAIN = RoundRules(max_fill=100, plan_ahead=False)
BY_SIZE = replace(PLAIN, floor_groupings=("family_size",))
PLANNED = replace(BY_SIZE, plan_ahead=True)


@pytest.fixture
def places(team):
    team.agency.min_fill = 0
    team.agency.save()
    return team.affiliate("Good", 6), team.affiliate("Poor", 6)


@pytest.fixture
def rivals(team, places):
    """The large family gains 0.2 at Good. Two families of three gain 0.3 there together."""
    good, poor = places
    small = [team.outline(3, {good: 0.55, poor: 0.4}, number) for number in ("S1", "S2")]
    return [team.outline(6, {good: 0.5, poor: 0.3}, "L"), *small]


def scored_family(team, number, scores, **details):
    case = team.family(number, **details)
    Case.objects.filter(pk=case.pk).update(
        supplied_scores={str(a.pk): s for a, s in scores.items()}
    )
    return case


def shares(table):
    return {line.name: line.standing for line in floors_of(table.board()).lines}


def approved(table):
    table.submit()
    table.approve()
    return table


@pytest.mark.slow
def test_a_floor_lifts_a_group_and_its_cost_is_stated(team, table_of):
    good, poor = team.affiliate("Good", 6), team.affiliate("Poor", 6)
    large = team.outline(6, {good: 0.5, poor: 0.3}, "L")
    small = team.outline(3, {good: 0.95, poor: 0.65}, "S")
    table = table_of([large, small], rules=PLAIN)
    assert table.places()["L"] == "Poor"
    assert floors_of(table.board()) is None

    rules = replace(BY_SIZE, group_floor=80)
    table.act(board_actions.change_rules, rules=rules)
    assert floors_of(table.board()).missed
    table.optimise()
    floors = floors_of(table.board())
    assert table.places()["L"] == "Good"
    assert shares(table) == pytest.approx({"2 or 3 people": 0.8125, "6 or more people": 1.25})
    assert (floors.missed, floors.cost) == (False, pytest.approx(0.1))
    for page in ("board", "submit", "review"):
        text = signed_in(team.officer).get(team.url(f"placements:{page}", table.round.pk)).text
        assert "Every group floor is met" in text
        assert "a predicted 0.10 adults" in text

    table.move(large, None)
    assert "not the placement that Annie" in floors_of(table.board()).statement
    assert [line.result.unplaced for line in floors_of(table.board()).below] == [1]


def test_floors_that_cannot_all_be_met_raise_the_worst_group_and_say_so(team, table_of, rivals):
    table = approved(table_of(rivals, rules=BY_SIZE))
    assert table.places()["L"] == "Good"  # At Poor it would have 75%, and the others now have 84%.
    assert "cannot all be met" in floors_of(table.board()).headline
    lines = describe_entries(team.auditor, entries_about(table.round))
    assert sum("1 group was below its floor" in str(line) for line in lines) == 2

    run = table.board().run
    summary = {**run.summary, "unproven": ["group_floors"]}
    Run.objects.filter(pk=run.pk).update(summary=summary)
    assert "not proven" in floors_of(table.board()).statement


def test_where_places_make_no_difference_every_group_equals_its_lottery(team, table_of, places):
    cases = [team.outline(size, dict.fromkeys(places, size / 10)) for size in (1, 2, 6)]
    table = approved(table_of(cases, rules=BY_SIZE))
    assert list(shares(table).values()) == pytest.approx([1, 1, 1])
    agency = change_settings(actor=team.administrator, floor_groupings=["family_size"])
    report = year_groups(replace(team.officer, agency=agency), team.year)
    assert [row[2:4] for row in report.table.rows] == [(pytest.approx(1), "Met")] * 3
    assert report.costs == [0]


def test_an_unscored_round_has_nothing_to_show(team, table_of, places):
    board = table_of([team.family("A")], rules=BY_SIZE).board()
    assert floors_of(board) is None
    assert board.problem.to_dict()["format"] == 1


@pytest.mark.parametrize("scored", [True, False])
def test_a_summary_names_the_usual_floors_only_if_it_has_scores(team, table_of, places, scored):
    change_settings(actor=team.administrator, floor_groupings=["family_size"])
    case = team.outline(2, {places[0]: 0.5}) if scored else team.family("A")
    round_ = table_of([case], rules=BY_SIZE).board().round
    page = signed_in(team.officer).get(team.url("placements:review", round_.pk))
    assert ("<dt>Group floors</dt>" in page.text) == scored


@pytest.mark.slow
@pytest.mark.parametrize("still_to_come", [0, 2])
def test_a_group_that_is_behind_for_the_year_is_made_up_for(team, table_of, still_to_come):
    team.agency.min_fill = 0
    team.agency.save()
    good, poor = team.affiliate("Good", 4), team.affiliate("Poor", 6)
    large, single = {good: 0.5, poor: 0.3}, {good: 0.9, poor: 0.6}
    first = [team.outline(2, large, "L1"), team.outline(1, single), team.outline(1, single)]
    earlier = table_of(first, rules=PLAIN)
    earlier.move(first[0], poor)
    approved(earlier)

    # Good has two places left, which add most for a single person.
    set_forecast(actor=team.officer, fiscal_year=team.year, people=7 + still_to_come)
    cases = [team.outline(2, large, "L2"), team.outline(1, single, "S")]
    table = table_of(cases, rules=replace(PLANNED, floor_groupings=()))
    assert table.places()["L2"] == "Poor"
    table.act(board_actions.change_rules, rules=PLANNED)
    table.optimise()
    stored = matching.Problem.from_dict(Run.objects.get(pk=table.board().run.pk).problem)
    prices = {group.name: group.price for group in stored.groups}
    priced = [name for name, price in prices.items() if price]
    if still_to_come:
        assert prices["2 or 3 people"] > 2 * prices["1 person"]
        assert not any(group.floor for group in stored.groups)
    else:
        assert (priced, table.places()["L2"]) == ([], "Good")
        assert shares(table)["2 or 3 people"] == pytest.approx(0.8 / 0.76)
    assert stored.capacity == {str(good.pk): 4, str(poor.pk): 6}


@pytest.mark.slow
def test_a_personal_group_is_named_only_to_those_who_may_read_cases(team, table_of, places):
    scores = dict(zip(places, (0.5, 0.3), strict=True))
    cases = [scored_family(team, "A", scores, condition="Asthma"), scored_family(team, "B", scores)]
    rules = replace(PLANNED, floor_groupings=("family_size", "medical_needs", "origin"))
    table = table_of(cases, rules=rules)
    run = Run.objects.get(pk=table.board().run.pk)
    stored = json.dumps([run.problem, run.solution, run.summary["plan"]])
    assert "medical" not in stored.lower()
    assert "Congo" not in stored
    options = {key: run.options[key] for key in ("gap", "seed", "start")}
    again = matching.solve(matching.Problem.from_dict(run.problem), **options)
    assert again.placements == run.solution["placements"]

    for actor, told in ((team.officer, True), (team.auditor, False)):
        board = load_board(actor, Round.objects.get(pk=table.round.pk))
        texts = [json.dumps(BoardSerializer(board_detail(board)).data)]
        for page in ("board", "review"):
            texts.append(signed_in(actor).get(team.url(f"placements:{page}", table.round.pk)).text)
        assert all("1 person" in text for text in texts)
        assert ["With medical needs" in text for text in texts] == [told] * 3

    blur_snapshots([cases[0]], entire_case=False)
    run.refresh_from_db()
    left = {pk for group in run.problem["groups"] for pk in group["case_ids"]}
    assert left == {str(cases[1].pk)}


def test_the_years_report_counts_who_waits_and_keeps_small_groups_from_auditors(team, table_of):
    only = team.affiliate("Only", 2)
    cases = [
        scored_family(team, "A", {only: 0.5}, condition="Asthma", size=3),
        scored_family(team, "B", {only: 0.5}),
    ]
    approved(table_of(cases, rules=PLAIN))
    url = team.url("reports:year")
    assert "against a lottery" not in signed_in(team.officer).get(url).text

    agency = change_settings(actor=team.administrator, floor_groupings=["medical_needs"])
    assert year_groups(replace(team.officer, agency=agency), team.year).table.rows == [
        ("No medical needs recorded", "Medical needs", 1, "Met", 1, 0),
        ("With medical needs", "Medical needs", 0, "Below", 1, 1),
    ]
    for address in (url, f"{url}export/groups/csv/"):
        assert "With medical needs" in signed_in(team.officer).get(address).text
        assert "With medical needs" not in signed_in(team.auditor).get(address).text


def test_each_grouping_sorts_a_family_and_leaves_out_what_is_not_known(team, places):
    FieldDefinition.objects.create(key="drives", label="Drives", holder="member", type="yes_no")
    FieldDefinition.objects.create(key="story", label="Story", holder="case", type="text")
    known, bare = team.family("A", size=4, condition="Asthma"), team.outline(7, {})
    Member.objects.filter(case=known, seq=1).update(sex="F", own_values={"drives": True})
    problem = matching.Problem(
        [matching.Case(str(case.pk), case.size, {"x": 0.1}) for case in (known, bare)],
        [matching.Affiliate("x", {})],
    )
    groupings = all_groupings()
    groups = build_groups(problem, groupings, read_rows([known.pk, bare.pk], groupings), 1)

    def names(case):
        return [group.name for group in groups if str(case.pk) in group.case_ids]

    assert names(known)[:2] == ["4 or 5 people", "Single parents"]
    assert "Congo" in names(known)[2]
    assert names(known)[3:] == [
        *("Headed by a woman", "With medical needs", "Weak prospects", "Drives: yes")
    ]
    assert names(bare) == ["6 or more people", "No medical needs recorded"]


def test_a_new_agency_starts_with_floors_and_one_without_is_not_asked_about_them(team):
    usual = RoundRules.usual(create_agency(name="Fresh"))
    assert usual.described()["Group floors"] == "Family size, Single parents"
    plain = RoundRules.usual(team.agency)
    assert plain == RoundRules(max_fill=110)
    assert "Group floors" not in plain.described()
    assert "floor_groupings" not in RulesForm(None, plain).fields


def test_an_unknown_grouping_is_refused(team):
    with pytest.raises(Refused, match="only these groupings: family_size"):
        change_settings(actor=team.administrator, floor_groupings=["height"])
    assert Agency.objects.get(pk=team.agency.pk).floor_groupings == []
    with pytest.raises(Refused, match="only these groupings"):
        replace(PLAIN, floor_groupings=("own_height",)).validate(team.agency)


@pytest.mark.parametrize("accepted", [True, False])
def test_an_older_agencys_administrator_is_offered_floors_until_they_answer(team, accepted):
    Agency.objects.filter(pk=team.agency.pk).update(offer_floors=True)
    client, home = signed_in(team.administrator), team.url("home")
    assert "floors-offer" in client.get(home).text
    assert "floors-offer" not in signed_in(team.officer).get(home).text
    if accepted:
        url = team.url("placements:fairness")
        given = {"floor_groupings": ["origin"], "group_floor_percent": 300, "keep_percent": 97}
        assert "must be from 0 to 200" in client.post(url, given).text
        client.post(url, {**given, "group_floor_percent": 105})
    else:
        client.post(team.url("placements:dismiss_floors"))
    assert "floors-offer" not in client.get(home).text
    usual = RoundRules.usual(Agency.objects.get(pk=team.agency.pk))
    expected = (("origin",), 105, 97) if accepted else ((), 100, 98)
    assert (usual.floor_groupings, usual.group_floor, usual.keep) == expected


def test_a_stored_run_does_not_show_which_groups_an_erased_case_was_in(team, table_of, places):
    scores = dict(zip(places, (0.5, 0.3), strict=True))

    def left_of(number, condition):
        erased = scored_family(team, f"{number}1", scores, condition=condition)
        ill = scored_family(team, f"{number}2", scores, condition="Asthma")
        cases = [erased, scored_family(team, f"{number}3", scores), ill]
        table = table_of(cases, rules=replace(PLAIN, floor_groupings=("medical_needs",)))
        blur_snapshots([erased], entire_case=True)
        run = Run.objects.get(round=table.round)
        order = [group["case_ids"] == [str(ill.pk)] for group in run.problem["groups"]]
        return order, [group["cases"] for group in run.solution.get("groups", ())]

    assert left_of("A", "Asthma") == left_of("B", "")


def test_a_group_keeps_its_year_when_its_field_is_renamed(team, table_of, places):
    FieldDefinition.objects.create(key="drives", label="Drives", holder="case", type="yes_no")
    good, poor = places
    first, second = (team.outline(1, {good: 0.5, poor: 0.3}) for _ in range(2))
    Case.objects.update(own_values={"drives": True})
    earlier = table_of([first], rules=PLAIN)
    earlier.move(first, poor)
    approved(earlier)
    table = table_of([second], rules=replace(PLANNED, floor_groupings=("own_drives",)))
    before = shares(table)["Drives: yes"]
    FieldDefinition.objects.update(label="Has a licence")
    assert shares(table) == {"Has a licence: yes": before}
