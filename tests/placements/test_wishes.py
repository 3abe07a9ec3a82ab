import pytest

import matching
from annie.audit.descriptions import describe_entries
from annie.audit.models import Note
from annie.audit.selectors import entries_about
from annie.cases.services.wishes import set_wishes
from annie.placements.models import Run, Seat
from annie.placements.rules import RoundRules
from annie.privacy.services.erasure import erase_case
from tests.api.support import Api
from tests.factories import signed_in


def wish(team, case, *places):
    ranks = {place.pk: rank for rank, place in enumerate(places, start=1)}
    set_wishes(actor=team.officer, case=case, ranks=ranks)


def keeping(share, plan_ahead=False):
    return RoundRules(max_fill=100, plan_ahead=plan_ahead, keep=share)


@pytest.mark.slow
@pytest.mark.parametrize("plan_ahead", [False, True])
@pytest.mark.parametrize(("share", "place"), [(98, "North"), (90, "South")])
def test_a_wish_is_met_only_if_the_share_allows_it(team, table_of, plan_ahead, share, place):
    north, south = team.affiliate("North", 50), team.affiliate("South", 50)
    case = team.outline(1, {north: 0.5, south: 0.47}, "A")
    wish(team, case, south)
    assert table_of([case], rules=keeping(share, plan_ahead)).places() == {"A": place}


def test_a_family_without_a_wish_keeps_its_place(team, table_of):
    north, south = team.affiliate("North", 1), team.affiliate("South", 1)
    silent = team.outline(1, {north: 0.6, south: 0.5}, "Silent")
    asking = team.outline(1, {north: 0.5, south: 0.5}, "Asking")
    wish(team, asking, north)
    table = table_of([silent, asking], rules=keeping(0))
    assert table.places() == {"Silent": "North", "Asking": "South"}


def test_a_family_whose_wishes_cannot_be_met_does_not_pay_for_stating_them(team, table_of):
    north, south, east = (team.affiliate(name, 1) for name in ("North", "South", "East"))
    barred = team.outline(1, {north: 0.6, south: 0.5, east: 0.5}, "Barred", unsupported=[east])
    asking = team.outline(1, {north: 0.5, south: 0.5}, "Asking")
    wish(team, barred, east)
    wish(team, asking, north)
    assert table_of([barred, asking], rules=keeping(0)).places()["Barred"] == "North"


def test_with_no_scores_wishes_and_needs_decide_and_the_others_are_spread(team, table_of):
    small = team.affiliate("Small", 1)
    lacking = team.affiliate("Lacking", 20, medical_needs=[])
    team.affiliate("Large", 20)
    ill, keen = team.family("Ill", condition="Diabetes"), team.family("Keen")
    others = [team.family(f"N{n}") for n in range(4)]
    wish(team, ill, lacking, small)
    wish(team, keen, small, lacking)
    table = table_of([keen, ill, *others], rules=keeping(98))

    places = table.places()
    # Two second choices earn as much as one first choice, so either is best.
    assert (places["Keen"], places["Ill"]) in [("Small", "Large"), ("Lacking", "Small")]
    assert sorted(places[case.number] for case in others) == ["Lacking"] * 2 + ["Large"] * 2
    page = signed_in(team.officer).get(table.url).text
    assert "no scores, so Annie places by wishes, needs and remaining capacity." in page
    assert "trade-off" not in page


def test_an_unscored_case_gets_its_wish_beside_scored_ones(team, table_of):
    north, south = team.affiliate("North", 9), team.affiliate("South", 2)
    unscored = team.family("U")
    wish(team, unscored, south)
    table = table_of([unscored, team.outline(1, {north: 0.1, south: 0.9}, "S")])
    assert table.places() == {"U": "South", "S": "South"}


@pytest.fixture
def wished(week):
    """B gets its second choice, and C its first. A has no wish."""
    wish(week.team, week.b, week.north, week.south)
    wish(week.team, week.c, week.south)
    week.optimise()
    return week


@pytest.mark.slow
def test_officers_see_ranks_and_auditors_see_none(wished, team):
    round_, case = wished.round.pk, wished.b.pk
    entry = entries_about(wished.round).first().number
    pages = [
        wished.url,
        f"{wished.url}?view=table",
        team.url("placements:case", round_, case),
        team.url("placements:review", round_),
        team.url("placements:replay", round_, entry),
    ]
    supervisor, auditor = signed_in(team.supervisor), signed_in(team.auditor)
    for url in pages:
        assert "2nd" in supervisor.get(url).text, url
        assert not any(word in auditor.get(url).text for word in ("2nd", "1st", "First choices"))
    history = team.url("placements:history", round_)
    assert "First choices met: 1 of 2." in supervisor.get(history).text
    assert "First choices" not in auditor.get(history).text
    line = describe_entries(team.auditor, entries_about(wished.round))[0]
    assert "the wishes of 2 cases, keeping 98% of the best score" in line.text
    preview = supervisor.get(team.url("placements:preview", round_, case)).json()
    assert preview[str(wished.north.pk)]["rank"] == "1st"


def test_the_api_gives_ranks_only_to_those_who_may_read_cases(wished, team):
    at = f"rounds/{wished.round.pk}/"
    board = Api(team.officer).get(f"{at}board/")
    assert [seat["wish_rank"] for seat in board["seats"]] == [None, 2, 1]
    met = {"cases": 2, "first_choices": 1, "other_choices": 1, "wish_points": 1.5}
    assert board["wishes"] == met
    auditor = Api(team.auditor)
    board = auditor.get(f"{at}board/")
    options = auditor.all(f"{at}cases/{wished.b.pk}/options/")
    assert {board["wishes"], *(each["wish_rank"] for each in board["seats"] + options)} == {None}


def test_the_export_says_nothing_of_wishes(wished, team):
    text = signed_in(team.officer).get(team.url("placements:export", wished.round.pk, "csv")).text
    [row] = (line for line in text.splitlines() if line.startswith("B,"))
    assert "South" in row
    assert "North" not in row


def test_wishes_are_mentioned_only_in_a_round_that_has_some(team, table_of):
    north = team.affiliate("North", 5)
    case = team.outline(1, {north: 0.5})
    table, client = table_of([case], rules=keeping(95)), signed_in(team.officer)
    names = ("board", "review", "submit", "rules")
    urls = [team.url(f"placements:{name}", table.round.pk) for name in names]
    assert not any("wish" in client.get(url).text.lower() for url in urls)
    assert Run.objects.get().problem.get("wishes", {}) == {}
    wish(team, case, north)
    assert not table.board().optimised
    assert all("wish" in client.get(url).text.lower() for url in urls)


def test_a_run_with_wishes_can_be_repeated(wished):
    run = Run.objects.latest("pk")
    again = matching.solve(matching.Problem.from_dict(run.problem), **run.options)
    assert (dict(again.placements), again.wish_points) == (run.solution["placements"], 1.5)


def test_a_decided_round_keeps_its_wishes_until_the_case_is_erased(wished, team):
    wished.submit()
    wished.approve()
    wish(team, wished.b, wished.south)
    assert wished.board().rank(wished.b.pk, wished.south.pk) == 2

    erase_case(actor=team.supervisor, case=wished.b, confirmation="B")
    assert Seat.objects.get(case=wished.b).closing_wishes is None
    assert Run.objects.latest("pk").problem["wishes"].keys() == {str(wished.c.pk)}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("goal", "words"),
    [("wishes", "wishes are met as far"), ("kept_employment", "share of employment to keep")],
)
def test_the_board_says_which_wish_goal_is_not_proven(wished, team, goal, words):
    run = Run.objects.latest("pk")
    run.summary.update(status="feasible", unproven=[goal])
    run.save()
    assert words in signed_in(team.officer).get(wished.url).text


def test_a_decided_round_without_wishes_has_none(week):
    week.submit()
    week.approve()
    assert not week.board().wishes


def test_no_total_of_wishes_outlasts_an_erasure(wished, team):
    """Less the wishes that remain, a total would give the erased family's."""
    wished.move(wished.a, None)
    wished.optimise()
    erase_case(actor=team.supervisor, case=wished.c, confirmation="C")
    runs = Run.objects.order_by("pk")[1:]  # The first was made before there were wishes.
    assert len(runs) > 1
    for run in runs:
        assert not run.solution.keys() & {"wish_points", "first_choices"}
        assert str(wished.c.pk) not in run.options["start"]
    assert not Note.objects.filter(text__contains="First choices").exists()
