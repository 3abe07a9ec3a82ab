"""The report on declines and answer times. Its families are synthetic."""

import random
from collections import Counter
from datetime import timedelta

import pytest
from django.db import connection
from django.db.models import F
from django.test.utils import CaptureQueriesContext

from annie.affiliates.services.affiliates import save_affiliate
from annie.cases.models import Case
from annie.records.cases import Condition
from annie.referrals.models import Referral
from annie.reports.answers.suggestions import stands_out, suggestions
from annie.reports.answers.tables import answer_tables
from tests.api.support import Api
from tests.cases.families import adult, family, placed
from tests.factories import signed_in
from tests.referrals.referring import accept, decline


@pytest.fixture
def alder(team):
    return team.affiliate("Alder", 200)


def needy(team, place):
    """A large family with a language and a medical need, which any reason could seize on."""
    members = [adult(conditions=(Condition("Dialysis"),)), *[adult("DA", 9)] * 8]
    case = placed(team, place, family(team, *members))
    Case.objects.filter(pk=case.pk).update(spoken_languages=["Tigrinya"])
    return case


def test_answers_are_counted_and_timed(team, alder):
    cases = [placed(team, alder) for _ in range(4)]
    accept(team.officer, cases[0])
    accept(team.officer, cases[1])
    decline(team.officer, cases[2], "medical")
    for case, days in zip(cases, (1, 2, 30), strict=False):
        Referral.objects.filter(case=case).update(answered_at=F("sent_at") + timedelta(days=days))
    answers, reasons, crossed = answer_tables(team.supervisor, team.year)
    assert answers.rows == [("Alder", 4, 1, 2, 1, 1 / 3, 2, 1)]
    assert reasons.rows == [("Their medical needs cannot be met", 1, 1, 30)]
    assert crossed.rows == [("Alder", 0, 0, 1, 0, 0)]
    assert answer_tables(team.supervisor, team.year - 1)[0].rows == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reason", "need", "correction"),
    [
        ("language", "Tigrinya", {"languages": ["Dari"]}),
        ("medical", "Dialysis", {"medical_needs": []}),
        ("housing", "large families", {"large_families": False}),
        ("staffing", "", {"status": "paused"}),
    ],
)
def test_a_repeated_reason_is_suggested_until_corrected(team, alder, reason, need, correction):
    for _ in range(3):
        assert suggestions() == []
        decline(team.officer, needy(team, alder), reason)
    assert [(each.reason, each.in_common) for each in suggestions()] == [(reason, need)]
    save_affiliate(actor=team.officer, affiliate=alder, **correction)
    assert suggestions() == []


def test_a_corrected_language_is_not_named_for_families_who_speak_another(team, alder):
    for _ in range(3):
        decline(team.officer, needy(team, alder), "language")
    Case.objects.update(spoken_languages=["English", "Tigrinya"])
    assert [each.in_common for each in suggestions()] == ["Tigrinya"]
    save_affiliate(actor=team.officer, affiliate=alder, languages=["Dari"])
    assert suggestions() == []


def test_a_need_that_the_affiliate_accepts_as_often_is_not_named(team, alder):
    for _ in range(3):
        decline(team.officer, needy(team, alder), "language")
        accept(team.officer, needy(team, alder))
    assert [each.in_common for each in suggestions()] == [""]


@pytest.mark.slow
def test_placebo_scattered_reasons_suggest_nothing_and_cost_no_query(team, alder):
    client, counts = signed_in(team.supervisor), []
    for _ in range(3):
        for reason in Referral.Reason.values:
            decline(team.officer, needy(team, alder), reason)
            assert suggestions() == []
        with CaptureQueriesContext(connection) as queries:
            client.get(team.url("reports:answers"))
        counts.append(len(queries))
    assert counts[1] == counts[2]


@pytest.mark.parametrize("declines", [3, 5, 12, 40])
def test_placebo_random_reasons_seldom_stand_out(declines):
    draw = random.Random(declines)
    tops = Counter(max(Counter(draw.choices(range(5), k=declines)).values()) for _ in range(4000))
    assert sum(n for top, n in tops.items() if stands_out(top, declines)) / 4000 < 0.05


def test_auditors_get_no_reason_on_the_page_in_an_export_or_from_the_api(team, alder):
    for _ in range(3):
        decline(team.officer, needy(team, alder), "medical")
    for actor, sees in ((team.supervisor, True), (team.auditor, False)):
        client, api = signed_in(actor), Api(actor).client
        page = client.get(team.url("reports:answers")).text
        tables = api.get("/api/v1/reports/answers/").text
        assert "Alder" in page
        assert "Alder" in tables
        assert ["medical" in text.lower() for text in (page, tables)] == [sees] * 2
        assert ("Dialysis" in page) == sees
        assert ("Dialysis" in api.get("/api/v1/reports/repeated-declines/").text) == sees
        for key in ("reasons", "affiliate-reasons"):
            response = client.get(team.url("reports:export_answers", key, "csv"))
            assert response.status_code == (200 if sees else 404)
