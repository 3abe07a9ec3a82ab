"""An agency whose host language is not English."""

import re
from datetime import date

import pytest

import estimation
from annie.accounts.services.agencies import change_settings
from annie.affiliates.services.counted_services import save_service
from annie.audit.models import Entry
from annie.cases import host_languages
from annie.cases.ledger import ledger
from annie.cases.models import Case, Member
from annie.cases.services.intake import plan_cases, prepare_saving, save_cases
from annie.common.errors import Refused
from annie.placements.board.board import load_board
from annie.records.cases import CaseRecord, Language, MemberRecord
from annie.scoring.models import ScorerVersion
from annie.scoring.scores import member_scores
from annie.scoring.services.training import request_comparison, request_training
from annie.tenancy.models import Agency
from tests.api.support import Api
from tests.factories import make_member, run_job, signed_in
from tests.imports.importing import imported
from tests.routes.table import Route, populate, routes
from tests.scoring.histories import add_history, stored_scorer, train_quickly

AGENCY_ROLES = ["officer", "supervisor", "auditor", "administrator"]


def set_hosts(team, *names):
    change_settings(actor=team.administrator, host_languages=list(names))
    for agency in (team.agency, team.officer.agency, team.administrator.agency):
        agency.refresh_from_db()


def alone(number, *languages, english=None, employed=None, **more):
    person = MemberRecord(1, "PA", age=30, english=english, languages=languages, employed=employed)
    return CaseRecord(number, (person,), **more)


def board_of(team, round_):
    round_.refresh_from_db()
    return load_board(team.officer, round_)


def learners():
    return {case.number for case in Case.objects.all() if case.learner_ages}


def spoken(number):
    return {e["name"]: e["speak"] for e in Member.objects.get(case__number=number).languages}


@pytest.fixture
def cases(team):
    records = [alone("EN", english=True), alone("FR", Language("French")), alone("NOT KNOWN")]
    return save_cases(actor=team.officer, records=records)


def test_a_change_recounts_this_agencys_learners_and_can_be_taken_back(team, rival, cases):
    theirs = rival.family("R", language="French")
    set_hosts(team, "français")
    assert learners() == {"EN", "NOT KNOWN"}
    assert Entry.objects.latest("number").after == {"host_languages": ["French"]}
    assert Case.unscoped.get(pk=theirs.pk).learner_ages == theirs.learner_ages != []
    set_hosts(team, "French", "English")
    assert learners() == {"NOT KNOWN"}
    set_hosts(team, "English")
    assert learners() == {"FR", "NOT KNOWN"}


def test_an_open_board_and_the_ledger_follow(team, cases):
    seats = save_service(actor=team.officer, name="class seats", rule="learners")
    north = team.affiliate("North", 10, languages=[])
    team.approve_capacity(north, 5, seats)
    round_ = team.round(cases[:1])
    assert ledger(team.year, [north], [seats])[north.pk][seats.key].held == 0
    assert board_of(team, round_).optimised
    set_hosts(team, "French")
    board = board_of(team, round_)
    assert ledger(team.year, [north], [seats])[north.pk][seats.key].held == 1
    assert board.problem.cases[0].unmet == {str(north.pk): ("language (English)",)}
    assert not board.optimised


def test_a_board_is_outdated_even_if_no_case_changes(team):
    team.affiliate("North", 10, languages=[])
    [case] = save_cases(actor=team.officer, records=[alone("A", Language("Dari"))])
    round_ = team.round([case])
    assert board_of(team, round_).optimised
    set_hosts(team, "French")
    assert Case.objects.get().revision == case.revision
    assert not board_of(team, round_).optimised


def test_a_recount_that_fails_part_way_saves_nothing(team, cases, monkeypatch):
    def first_case_only(ids):
        yield [cases[0].pk]
        raise MemoryError

    monkeypatch.setattr(host_languages, "batches", first_case_only)
    with pytest.raises(MemoryError):
        set_hosts(team, "French")
    assert Agency.objects.get(pk=team.agency.pk).host_languages == ["English"]
    assert learners() == {"FR", "NOT KNOWN"}


def test_cases_prepared_before_a_change_are_saved_by_the_new_setting(team):
    plan = plan_cases(actor=team.officer, records=[alone("EN", english=True)])
    save = prepare_saving(actor=team.officer, plan=plan)
    change_settings(actor=team.administrator, host_languages=["French"])
    save()
    assert learners() == {"EN"}


@pytest.mark.parametrize(("names", "why"), [(["Frnech"], "mean French"), ([], "from 1 to 6")])
def test_a_bad_setting_is_refused(team, names, why):
    with pytest.raises(Refused, match=why):
        set_hosts(team, *names)


def test_the_api_changes_the_setting(team, cases):
    api = Api(team.administrator)
    revision = api.get("settings/")["revision"]
    saved = api.patch("settings/", revision=revision, host_languages=["Deutsch", "french"])
    assert saved["host_languages"] == ["French", "German"]
    assert learners() == {"EN", "NOT KNOWN"}


@pytest.mark.slow
def test_later_files_change_only_what_they_say(team):
    set_hosts(team, "French")
    imported(team, "arrivals", "Case,Age,Language,Français\nA,30,Dari,Non\nB,30,Dari,Courant\n")
    assert learners() == {"A"}
    imported(team, "arrivals", "Case,Age,Français\nA,30,Oui\nB,30,Oui\n")
    assert (spoken("A"), spoken("B")) == (
        {"Dari": "", "French": ""},
        {"Dari": "", "French": "Good"},
    )
    imported(team, "arrivals", "Case,Age,Language,Français\nA,30,Pashto,Non\nB,30,Pashto,\n")
    assert spoken("B") == {"Pashto": "", "French": "Good"}
    assert learners() == {"A"}


@pytest.mark.slow
def test_a_scorer_keeps_its_own_host_language_and_pages_say_so(team, cases):
    towns = team.affiliate("Goodwork", 50), team.affiliate("Slackwater", 50)
    version = stored_scorer(team, *towns, active=True)
    round_, client = team.round(cases), signed_in(team.officer)
    urls = [
        team.url("scoring:list"),
        team.url("scoring:detail", version.pk),
        team.url("scoring:explain", version.pk, cases[0].pk),
        team.url("placements:board", round_.pk),
        team.url("home"),
    ]
    before = member_scores(version, Case.objects.all(), towns)
    assert not any("other host languages" in client.get(url).text for url in urls)
    set_hosts(team, "French")
    assert member_scores(version, Case.objects.all(), towns) == before
    assert [url for url in urls if "other host languages" not in client.get(url).text] == []


def french_scorer(team, monkeypatch):
    """Train on a synthetic history in which those who speak French find work, but only in Lyon."""
    history = [
        alone(
            f"H{at}",
            Language("French", speak="Good" if at % 2 else "None"),
            english=False,
            employed=bool(at % 2 and at % 3) == (at % 17 > 0),
            affiliate="Lyon" if at % 3 else "Metz",
            arrived_on=date(2020, 1 + at % 12, 1),
        )
        for at in range(300)
    ]
    case = add_history(team, history)[1]
    monkeypatch.setattr(estimation, "train", train_quickly)
    job = run_job(request_training(actor=team.officer))
    assert job.state == "done", job.error
    return ScorerVersion.objects.latest("number"), case


@pytest.mark.slow
def test_a_new_scorer_learns_the_host_language_and_is_not_compared_across(team, monkeypatch):
    stored_scorer(team, team.affiliate("Lyon"), team.affiliate("Metz"), active=True)
    set_hosts(team, "French")
    version, case = french_scorer(team, monkeypatch)
    page = signed_in(team.officer).get(team.url("scoring:explain", version.pk, case.pk))
    assert "people who speak French" in page.text
    assert (version.host_languages, version.comparison) == (["French"], None)
    with pytest.raises(Refused, match="cannot be compared"):
        request_comparison(actor=team.officer, version=version)


# English may be chosen as a language or a column, and the trail says what the setting was.
ALLOWED = re.compile(r'<option value="[Ee]nglish"[^<]*|host languages from English to')


@pytest.mark.slow
@pytest.mark.parametrize("host", ["French", "English"])
def test_no_page_says_english_unless_it_is_a_host_language(team, monkeypatch, host):
    """The run with English shows that the search finds the word where it is."""
    objects = populate(team)
    set_hosts(team, host)
    # The route table's scorers were trained before the change, and would rightly say so.
    ScorerVersion.objects.update(host_languages=[host])
    seats = save_service(actor=team.officer, name="class seats", rule="learners")
    bare = team.affiliate("Bare", 10, languages=[])
    team.approve_capacity(bare, 5, seats)
    version, case = french_scorer(team, monkeypatch)
    waiting = team.family("WAITING")
    round_ = team.round([waiting], name="Languages")
    objects |= {"scorer": version.pk, "former_scorer": version.pk}
    own = {"scored_case": case.pk, "cases_arrived": case.pk}
    own |= {"round": round_.pk, "seated_case": waiting.pk, "lane": bare.pk}
    own |= {"affiliates_office": bare.pk, "affiliates_service": seats.pk}
    assert own.keys() <= objects.keys()
    client, found = signed_in(make_member(team.agency, "all", AGENCY_ROLES)), {}
    pages = [r for r in routes(Route) if r.method == "get" and not r.name.startswith("manual")]
    urls = {
        team.url(r.name, *r.arguments(each)) + r.query
        for r in pages
        for each in (objects, objects | own)
    }
    urls |= {team.url("imports:upload", kind) for kind in ("arrivals", "history", "affiliates")}
    read = 0
    for url in sorted(urls):
        response = client.get(url)
        if response.status_code == 200 and "text/html" in response["Content-Type"]:
            read += 1
            if said := re.findall(r".{0,40}English.{0,20}", ALLOWED.sub("", response.text)):
                found[url] = said
    assert read > 50
    if host == "French":
        assert not found, "\n".join(f"{url}: {said}" for url, said in found.items())
    else:
        assert len(found) >= 10
