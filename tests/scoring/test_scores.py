import json
import subprocess
import sys
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import estimation
from annie.affiliates.services.affiliates import save_affiliate
from annie.cases.models import Case
from annie.cases.services.intake import save_cases
from annie.common.errors import Refused, ScopeError
from annie.records.cases import CaseRecord, MemberRecord
from annie.scoring.models import ScorerVersion
from annie.scoring.scores import intervals, member_scores, people_in
from annie.scoring.selectors import active_scorer
from annie.tenancy.scope import agency_scope
from tests.scoring.histories import stored_scorer


@pytest.fixture
def version(team, towns):
    return stored_scorer(team, *towns, active=True)


def test_each_adult_has_a_chance_at_each_affiliate_and_nobody_else_has(team, towns, version):
    good, poor = (str(town.pk) for town in towns)
    family = team.family("F", size=3)
    elder = MemberRecord(1, "PA", birth_date=date(1940, 1, 1))
    [retired] = save_cases(actor=team.officer, records=[CaseRecord("R", (elder,))])
    team.outline(2, {towns[0]: 0.5})
    scores = member_scores(version, Case.objects.all(), towns)
    assert set(scores) == {family.pk, retired.pk}
    assert scores[retired.pk] == {good: [], poor: []}
    [at_good], [at_poor] = scores[family.pk][good], scores[family.pk][poor]
    assert at_good > 0.6 > 0.4 > at_poor


def test_a_new_name_changes_nothing_and_a_new_affiliate_is_scored(team, towns, version):
    case = team.family("F")
    before = member_scores(version, Case.objects.all(), towns)[case.pk]
    save_affiliate(actor=team.officer, affiliate=towns[0], name="Renamed")
    new = team.affiliate("Goodwork")
    after = member_scores(version, Case.objects.all(), [*towns, new])[case.pk]
    assert min(before.values()) < after.pop(str(new.pk)) < max(before.values())
    assert after == before


def test_the_interval_of_several_cases_holds_their_sum(team, towns, version):
    assert intervals(version, Case.objects.all(), towns) == {town.pk: (0, 0) for town in towns}
    for number in "ABC":
        team.family(number, size=2)
    scores = member_scores(version, Case.objects.all(), towns)
    for pk, (low, high) in intervals(version, Case.objects.all(), towns).items():
        assert 0 < low < sum(sum(each[str(pk)]) for each in scores.values()) < high < 3


def test_more_cases_cost_no_more_queries_and_the_scorer_is_read_once(team, towns, version):
    def queries():
        with CaptureQueriesContext(connection) as made:
            member_scores(active_scorer(), Case.objects.all(), towns)
        assert not any('"."scorer"' in each["sql"] or '"report"' in each["sql"] for each in made)
        return len(made)

    team.family("A")
    one = queries()
    team.family("B")
    team.family("C")
    assert queries() == one


def test_the_stored_scorer_is_plain_json_that_gives_the_same_scores(team, towns, version):
    case, keys = team.family("F"), [str(town.pk) for town in towns]
    with connection.cursor() as cursor:
        cursor.execute("SELECT CAST(scorer AS TEXT) FROM scoring_scorerversion")
        scorer = estimation.Scorer.from_dict(json.loads(cursor.fetchone()[0]))
    [expected] = scorer.probabilities(people_in(Case.objects.all()), keys).tolist()
    scores = member_scores(version, Case.objects.all(), towns)[case.pk]
    assert [scores[key][0] for key in keys] == expected


def test_a_scorer_that_this_process_has_loaded_is_no_use_to_another_agency(rival, towns, version):
    member_scores(version, Case.objects.all(), towns)
    with agency_scope(rival.agency):
        assert active_scorer() is None
        with pytest.raises(ScopeError):
            member_scores(version, Case.objects.all(), [])


def test_a_damaged_scorer_is_refused_in_words(team, towns):
    version = stored_scorer(team, *towns)
    ScorerVersion.objects.update(scorer={})
    with pytest.raises(Refused, match="Scorer 1 cannot be used"):
        member_scores(version, Case.objects.all(), towns)


@pytest.mark.slow
def test_the_pages_start_without_the_heavy_libraries():
    code = (
        "import django, sys; django.setup(); import annie.urls, annie.scoring.tasks; "
        "print(sorted({'pandas', 'sklearn', 'matplotlib'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"
