from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import estimation
from annie.affiliates.services.affiliates import save_affiliate
from annie.cases.models import Case
from annie.cases.selectors import access_log
from annie.jobs.models import Job
from annie.scoring.scores import member_scores
from annie.scoring.selectors import active_scorer, candidate_waiting
from annie.scoring.services.training import request_training
from annie.tenancy.scope import agency_scope
from tests.factories import run_job, signed_in
from tests.scoring.histories import add_history, stored_scorer, two_towns, world_history

HTMX = {"HX-Request": "true"}


def report_on(team, records):
    add_history(team, records)
    run_job(request_training(actor=team.officer))
    return signed_in(team.auditor).get(team.url("scoring:detail", candidate_waiting().pk)).text


@pytest.mark.slow
def test_where_affiliates_make_no_difference_the_page_says_so(team, quick):
    page = report_on(team, world_history("flat", adults=2500))
    assert "This scorer does not tell affiliates apart better than chance." in page
    asking = signed_in(team.supervisor).get(team.url("scoring:activate", candidate_waiting().pk))
    assert "It does not tell affiliates apart" in asking.text


@pytest.mark.slow
def test_the_report_names_affiliates_but_neither_a_case_nor_a_place_with_one_family(team, quick):
    *records, last = two_towns("<b>Goodwork</b>", "Slackwater")
    page = report_on(team, [*records, replace(last, affiliate="Lonely Pine")])
    assert "This scorer tells affiliates apart better than chance." in page
    assert "&lt;b&gt;Goodwork" in page
    for hidden in ("<b>Goodwork", "Lonely Pine", "SYN0-"):
        assert hidden not in page


@pytest.mark.slow
def test_a_plot_follows_a_new_name_and_an_unknown_plot_is_not_found(team, towns):
    version, client = stored_scorer(team, *towns), signed_in(team.auditor)
    url = team.url("scoring:plot", version.pk, "affiliates")
    first = client.get(url)
    assert (first["Content-Type"], first.content[:4]) == ("image/png", b"\x89PNG")
    save_affiliate(actor=team.officer, affiliate=towns[0], name="Renamed")
    assert client.get(url).content != first.content
    assert client.get(team.url("scoring:plot", version.pk, "other")).status_code == 404


@pytest.mark.slow
def test_a_scorer_stored_without_figure_1_gets_it_on_synthetic_adults(team, towns):
    version, client = stored_scorer(team, *towns), signed_in(team.auditor)
    url = team.url("scoring:detail", version.pk)
    assert version.report["uncertainty"]["summary"].split(",")[0] in client.get(url).text
    assert "the adults are made up" not in client.get(url).text
    del version.report["uncertainty"]
    version.save()
    assert "the adults are made up" in client.get(url).text
    image = client.get(team.url("scoring:plot", version.pk, "uncertainty")).content
    assert image.startswith(b"\x89PNG")
    assert image != estimation.plot(version.report, "uncertainty", image_format="png")


@pytest.mark.slow
def test_the_list_costs_the_same_with_one_scorer_and_with_three(team, towns):
    client = signed_in(team.officer)
    assert "No scorer yet" in client.get(team.url("scoring:list")).text

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert "Synthetic" in client.get(team.url("scoring:list")).text
        return len(made)

    stored_scorer(team, *towns)
    one = queries()
    stored_scorer(team, *towns)
    stored_scorer(team, *towns)
    assert queries() == one


def test_the_forms_start_training_activate_and_roll_back(team, towns):
    client, version = signed_in(team.supervisor), stored_scorer(team, *towns)
    assert "errorlist" in client.post(team.url("scoring:train"), {"leave_out": "junk"}).text
    client.post(team.url("scoring:train"))
    assert Job.objects.get().arguments == {"leave_out": [], "own_fields": []}
    client.post(team.url("scoring:activate", version.pk))
    assert "Say why" in client.post(team.url("scoring:roll_back", version.pk)).text
    assert active_scorer() == version
    client.post(team.url("scoring:roll_back", version.pk), {"note": "A mistake."})
    assert active_scorer() is None


def test_an_explanation_gives_the_chance_its_range_and_why_and_logs_the_look(team, towns):
    version, case = stored_scorer(team, *towns), team.family("F", size=2)
    client, url = signed_in(team.officer), team.url("scoring:explain", version.pk, case.pk)
    scores = member_scores(version, Case.objects.all(), towns)[case.pk]
    for town, often in zip(towns, ("more", "less"), strict=True):
        fragment = client.get(url, {"affiliate": town.pk}, headers=HTMX).text
        assert f">{scores[str(town.pk)][0]:.0%}<" in fragment
        assert f"found work {often} often here" in fragment
        assert "Likely range" in fragment
        assert "<h1" not in fragment
        assert "<h2" not in fragment
    assert "At Goodwork, " in client.get(url).text
    assert access_log(case).count() == 1


def test_a_cases_page_leads_to_its_chances_under_the_active_scorer(team, towns):
    client, case = signed_in(team.officer), team.family("F")
    url = team.url("scoring:chances", case.pk)
    assert url in client.get(team.url("cases:detail", case.pk)).text
    assert "No scorer is active" in client.get(url, follow=True).text
    version = stored_scorer(team, *towns, active=True)
    assert client.get(url)["Location"] == team.url("scoring:explain", version.pk, case.pk)


def test_a_case_without_members_is_explained_as_such(team, towns):
    version, case = stored_scorer(team, *towns), team.outline(2, {towns[0]: 0.4})
    page = signed_in(team.officer).get(team.url("scoring:explain", version.pk, case.pk))
    assert "members are not recorded" in page.text


@pytest.mark.slow
@pytest.mark.parametrize("junk", ["x", "-1", "9" * 30, "\0", "²"])
def test_junk_for_an_affiliate_is_not_found(team, towns, junk):
    url = team.url("scoring:explain", stored_scorer(team, *towns).pk, team.family("F").pk)
    assert signed_in(team.officer).get(url, {"affiliate": junk}).status_code == 404


@pytest.mark.slow
def test_an_explanation_takes_nothing_of_another_agencys(team, rival, towns):
    version, case = stored_scorer(team, *towns), team.family("F")
    with agency_scope(rival.agency):
        places = rival.affiliate("Elsewhere"), rival.affiliate("Yonder")
        their_version, their_case = stored_scorer(rival, *places), rival.family("F")
    for url in (
        team.url("scoring:explain", their_version.pk, case.pk),
        team.url("scoring:explain", version.pk, their_case.pk),
        team.url("scoring:explain", version.pk, case.pk) + f"?affiliate={places[0].pk}",
    ):
        assert signed_in(team.officer).get(url).status_code == 404
