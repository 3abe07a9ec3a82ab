"""Files, the API, scorers and reports, for an agency that follows an outcome of its own."""

import html
import re
from dataclasses import replace

import pytest

from annie.affiliates.models import Affiliate
from annie.cases.models import Case, Member
from annie.cases.services.outcome_kinds import choose_outcome, define_outcome, retire_outcome
from annie.common.errors import Refused
from annie.files.tables import write_csv
from annie.imports.exports import cases_sheet
from annie.records.outcomes import answer_fields, answers_of, as_answer
from annie.reports.backtests.services import start_backtest
from annie.reports.year.employment import employment
from annie.scoring import selectors
from annie.scoring.scores import people_to_learn_from
from annie.scoring.services.activation import activate_scorer
from annie.scoring.services.schedule import _training_is_due
from annie.scoring.services.training import request_comparison, request_training
from tests.api.support import Api
from tests.cases.families import arrived, day
from tests.factories import make_member, run_job, signed_in
from tests.imports.importing import imported, messages, previewed, upload_of, verdicts
from tests.reports.backtesting import finished, one_scenario
from tests.routes import of_placements
from tests.routes.table import Route, routes
from tests.scoring.histories import END, add_history, stored_scorer, two_towns, world_history

NAME = "Still living there at a year"
OLD_WORDING = re.compile(r"90.days|\bemploy|\b(in|of|find|finding|found) work\b", re.IGNORECASE)


@pytest.fixture
def stayed(team):
    by = {"actor": team.administrator}
    kind = define_outcome(**by, wording="still living there", days=365, about_staying=True)
    choose_outcome(**by, key=kind.key)
    return kind


def answered(cases, answers):
    """`answers` gives an adult's answers from their case and their synthetic outcome."""

    def member(case, each):
        given = {} if each.employed is None else answers(case, each.employed)
        return replace(each, **answer_fields(given))

    return [replace(c, members=tuple(member(c, each) for each in c.members)) for c in cases]


def trained(team):
    job = run_job(request_training(actor=team.officer))
    assert job.state == "done", job.error
    return selectors.newest_scorer()


@pytest.mark.slow
def test_files_have_a_column_for_each_kind_and_an_export_imports_unchanged(team, stayed):
    team.affiliate("Home")
    head = "Case Number,Seq,DOB,Affiliate,Arrival Date"
    imported(team, "history", f"{head},{NAME}\nA,1,1990-01-01,Home,2024-01-05,Y\n")
    both = f"Case Number,Seq,Employed,{NAME}\nA,1,Moved away,Could not be learned\n"
    assert verdicts(imported(team, "outcomes", both)) == (0, 1, 0, 0)
    assert answers_of(Member.objects.get()) == {"employed": "moved_away", stayed.key: "not_learned"}
    sheet = cases_sheet(Case.objects.all())
    row = dict(zip(sheet.header, sheet.rows[0], strict=True))
    assert (row["Employed"], row[NAME]) == ("Moved away", "Could not be learned")
    assert verdicts(previewed(team, "history", write_csv(sheet.header, sheet.rows))) == (0, 0, 1, 0)
    imported(team, "history", f"{head},Employed\nB,1,1990-01-01,Home,2024-01-05,N\n")
    later = previewed(team, "history", f"{head},{NAME}\nB,1,1990-01-01,Home,2024-01-05,N\n")
    assert f"Member 1, {NAME}: no" in str(upload_of(later).preview)
    wrong = previewed(team, "outcomes", f"Case Number,Seq,{NAME}\nA,1,Moved away\n")
    assert "asks whether people stayed" in messages(wrong, "errors")[0]
    neither = previewed(team, "outcomes", "Case Number,Seq\nA,1\n")
    assert "There is no column" in messages(neither, "errors")[0]


@pytest.mark.slow
def test_the_api_keeps_employed_and_adds_every_answer(team, stayed):
    api, path = Api(team.officer), f"cases/{arrived(team, team.affiliate('Home', 9)).pk}/"

    def send(tail, **body):
        [member] = api.post(path + tail, revision=api.get(path)["revision"], **body)["members"]
        return member["employed"], member["outcomes"]

    assert [each["chosen"] for each in api.all("outcome-kinds/")] == [False, True]
    send("answers/", kind=stayed.key, answers=[{"seq": 1, "answer": "yes"}])
    moved = send("answers/", kind="employed", answers=[{"seq": 1, "answer": "moved_away"}])
    assert moved == (None, {"employed": "moved_away", stayed.key: "yes"})
    assert send("outcomes/", outcomes=[{"seq": 1, "employed": None}]) == moved
    read = api.get(path)
    again = api.patch(path, revision=read["revision"], members=read["members"])
    assert again["members"] == read["members"]
    changed = [{**read["members"][0], "outcomes": {stayed.key: "no"}}]
    assert api.error("PATCH", path, revision=again["revision"], members=changed)[1] == "refused"
    known = send("outcomes/", outcomes=[{"seq": 1, "employed": False}])
    assert known == (False, {"employed": "no", stayed.key: "yes"})


@pytest.mark.slow
def test_a_scorer_learns_the_chosen_kind_and_is_not_compared_with_another(
    team, towns, stayed, quick
):
    """People stay where they find no work, so the two kinds rank the towns in opposite orders."""
    good, poor = towns
    former = stored_scorer(team, good, poor, active=True)
    cases = two_towns(good.name, poor.name, end=day(-400))
    add_history(
        team, answered(cases, lambda _, y: {"employed": as_answer(y), stayed.key: as_answer(not y)})
    )
    assert _training_is_due()
    version = trained(team)
    shares = {row["affiliate"]: row["observed"] for row in version.report["affiliates"]}
    assert shares[str(poor.pk)] > 0.7 > 0.3 > shares[str(good.pk)]
    assert (str(version.outcome), version.comparison, selectors.new_outcomes()) == (NAME, None, 0)
    assert former.outcome.is_first
    with pytest.raises(Refused, match="another outcome"):
        request_comparison(actor=team.officer, version=version)
    page = signed_in(team.supervisor).get(team.url("scoring:activate", version.pk)).text
    assert f"Rounds will aim at “{NAME}”" in page


@pytest.mark.slow
@pytest.mark.parametrize("excuse", ["moved_away", "not_learned"])
@pytest.mark.parametrize("hiding", [True, False], ids=["at one affiliate", "placebo"])
def test_noes_cannot_be_hidden_under_the_other_answers(team, quick, excuse, hiding):
    places = ("Alder", "Birch", "Quietwater")
    cases = [replace(c, affiliate=places[n % 3]) for n, c in enumerate(world_history("flat", 450))]
    excused = {case.number for case in (cases[2::3] if hiding else cases[::4])}

    def answers(case, employed):
        return {
            "employed": excuse if case.number in excused and not employed else as_answer(employed)
        }

    add_history(team, answered(cases, answers))
    set_aside = [Affiliate.objects.get(pk=row["affiliate"]).name for row in trained(team).set_aside]
    assert set_aside == ["Quietwater"] * hiding


def test_the_time_before_a_kind_was_asked_counts_only_from_its_first_answer(team, stayed):
    home = team.affiliate("Home", 9)
    _, middle, later = (arrived(team, home, days_ago=days) for days in (900, 800, 700))
    assert people_to_learn_from(selectors.history(), stayed) == []
    middle.members.update(other_outcomes={stayed.key: "yes"})
    people = people_to_learn_from(selectors.history(), stayed)
    assert {int(each.case): each.employed for each in people} == {middle.pk: True, later.pk: None}


def words_of(response):
    """What a reader sees or hears: the text, and the labels of pictures and regions."""
    text = response.getvalue().decode()
    labels = re.findall(r'(?:aria-label|alt|title)="([^"]*)"', text)
    return html.unescape(" ".join([re.sub(r"<[^>]*>", " ", text), *labels]))


def agency_that_learns_who_stayed(team, towns, stayed):
    """Return the arguments of the routes, for an agency with a scorer, a round and a backtest."""
    retire_outcome(actor=team.administrator, key="employed")
    cases = two_towns(*(each.name for each in towns), adults=500, years=5)
    add_history(team, answered(cases, lambda _, yes: {stayed.key: as_answer(yes)}))
    version = trained(team)
    activate_scorer(actor=team.supervisor, version=version)
    objects = of_placements.populate(team)
    year = team.agency.fiscal_year(END)
    with one_scenario():
        backtest = finished(start_backtest(actor=team.officer, fiscal_year=year))
    assert backtest.state == "done", backtest.error
    assert employment(year).table.rows
    waiting, settled = objects["seated_case"], arrived(team, towns[0], days_ago=365).pk
    return objects | {
        **dict.fromkeys(("scorer", "former_scorer"), version.pk),
        **dict.fromkeys(("cases_placed", "cases_arrived"), settled),
        "scored_case": waiting,
        "backtest": backtest.pk,
        "outcome": stayed.key,
    }


@pytest.mark.slow
def test_no_page_keeps_the_old_wording(team, towns, stayed, quick):
    objects = agency_that_learns_who_stayed(team, towns, stayed)
    client = signed_in(make_member(team.agency, "everything", ["supervisor", "administrator"]))
    urls = [
        team.url(route.name, *route.arguments(objects)) + route.query
        for route in routes(Route)
        if route.method == "get" and all(n in objects or n[0] == "=" for n in route.objects)
    ]
    urls += [
        team.url("imports:upload", kind) for kind in ("history", "outcomes", "scores", "macro")
    ]
    urls += [f"{team.url('reports:year')}?year={team.agency.fiscal_year(END)}"]
    urls += [team.url("cases:detail", objects["seated_case"])]
    found, worded = {}, 0
    for url in urls:
        response = client.get(url)
        if response.status_code == 200 and response["Content-Type"].startswith("text/"):
            words = words_of(response)
            worded += "still living there" in words.lower()
            for match in OLD_WORDING.finditer(words):
                found.setdefault(url, []).append(
                    words[max(match.start() - 30, 0) : match.end() + 30]
                )
    allowed = {
        # These name the retired kind itself, or give it as an example.
        team.url("cases:outcome_kinds"),
        team.url("cases:define_outcome"),
        team.url("cases:change_outcome", stayed.key),
        team.url("reports:trail"),
        team.url("reports:export_trail", "csv"),
    }
    # Programs rely on the export's column.
    assert len(found.pop(next(url for url in found if url.endswith("exports/cases.csv")))) == 1
    left = [f"{url}: {hits}" for url, hits in found.items() if url not in allowed]
    assert not left, "\n".join(left)
    assert team.url("cases:outcome_kinds") in found
    assert worded >= 15
