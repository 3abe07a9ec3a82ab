from datetime import UTC, datetime

import pytest
from django.utils import timezone

import estimation
from annie.affiliates.models import Affiliate
from annie.audit.models import Entry
from annie.audit.verification import verify
from annie.cases.conversion import records_of
from annie.cases.models import Case, Wish
from annie.cases.selectors import outcomes_due, this_fiscal_year
from annie.demo import rounds, seed
from annie.demo.accounts import acting_as, password
from annie.jobs.models import Job
from annie.placements.board.board import load_board
from annie.placements.models import Override, Round
from annie.placements.objections.models import Objection
from annie.placements.selectors import waiting_cases
from annie.placements.services.review import approve_round
from annie.referrals.checklist_models import Task
from annie.referrals.checklists import overdue_tasks, tasks_due
from annie.referrals.models import Referral
from annie.referrals.proposals import waiting_proposals
from annie.referrals.selectors import open_questions, unanswered
from annie.reports.models import Backtest
from annie.reports.oversight import override_rates as rates
from annie.reports.year.employment import employment
from annie.scoring.models import ScorerVersion
from annie.scoring.selectors import active_scorer
from annie.tenancy.models import Agency, User
from annie.tenancy.roles import Role
from annie.tenancy.scope import agency_scope
from tests.cases.families import day, overfills
from tests.demo.believable import assert_believable

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _own_folder(settings, tmp_path):
    settings.DATA_DIR = tmp_path


@pytest.fixture
def _fewer_rounds(monkeypatch):
    monkeypatch.setattr(rounds, "APPROVED", [rounds.APPROVED[at] for at in (0, -1)])


def seeded_on(monkeypatch, *day):
    def now():
        return datetime(*day, 15, tzinfo=UTC)

    monkeypatch.setattr(timezone, "now", now)
    seed.seed_once()
    seed.seed_once()
    assert timezone.now is now
    return Agency.objects.filter(synthetic=True)


@pytest.mark.slow
@pytest.mark.usefixtures("_fewer_rounds")
def test_the_demo_is_an_agency_in_the_middle_of_its_work(monkeypatch):
    harbour, prairie = seeded_on(monkeypatch, 2025, 10, 1)
    with agency_scope(harbour):
        assert_at_work(harbour)
        assert active_scorer().synthetic
        assert active_scorer().tells_affiliates_apart
        assert [bool(a.location and a.own_values) for a in Affiliate.objects.all()] == [True] * 20
        for case in records_of(Case.objects.all()).values():
            assert_believable(case)
        assert Case.objects.values("fiscal_year").distinct().count() >= 7
        times = list(Entry.objects.order_by("number").values_list("at", flat=True))
        assert times == sorted(times)
        assert verify(harbour).whole
        assert Backtest.objects.get().running
        assert Job.objects.filter(state="queued", kind="backtest.prepare").exists()
    with agency_scope(prairie):
        assert not ScorerVersion.objects.exists()
        assert (Affiliate.objects.count(), waiting_cases().count()) == (3, 8)
        for case in records_of(Case.objects.all()).values():
            assert_believable(case)
    assert all(user.check_password(password()) for user in User.objects.all())


@pytest.mark.slow
@pytest.mark.parametrize(
    "day", [(2025, 10, 1), (2026, 9, 30), (2028, 2, 29)], ids=["first day", "last day", "leap day"]
)
def test_on_any_day_of_the_year_its_reports_have_something_to_show(monkeypatch, day):
    harbour, _ = seeded_on(monkeypatch, *day)
    with agency_scope(harbour):
        year = this_fiscal_year()
        assert employment(year).predicted or employment(year - 1).predicted
        months = rates.tables(rates.decisions_in(rates.approved_rounds(None)))["Month"]
        assert sum(month.overrides > 0 for month in months) >= 4
        assert overfills(year - 1) == []
        assert outcomes_due().exists()
        assert_at_work(harbour)


def assert_at_work(agency):
    supervisor = acting_as(agency, Role.SUPERVISOR)
    assert overfills(this_fiscal_year()) == []
    assert waiting_cases().exists()
    assert_referrals_at_work(agency)
    assert not Override.objects.filter(reason="").exists()
    *past, submitted, open_ = Round.objects.order_by("pk")
    assert [each.state for each in past] == ["approved"] * len(rounds.APPROVED)
    board = load_board(supervisor, open_)
    cases = board.facts.cases.values()
    assert (len(cases), open_.scorer, board.report.unplaced_people) == (25, active_scorer(), 0)
    assert board.report.expected_employed > 0
    for kind in ("tied_to_id", "group", "urgent"):
        assert sum(bool(getattr(case, kind)) for case in cases) >= 2, kind
    assert agency.floor_groupings == ["family_size", "single_parents"]
    wishing = set(Wish.objects.values_list("case", flat=True))
    assert len(wishing) >= 5
    assert wishing < set(board.facts.cases)
    assert Objection.objects.get().answer
    approve_round(actor=supervisor, round_=submitted)


def assert_referrals_at_work(agency):
    staff = acting_as(agency, Role.AFFILIATE)
    assert staff.user.email == "affiliate@demo.example"
    assert unanswered().filter(affiliate__in=staff.affiliate_ids).exists()
    assert {referral.overdue for referral in unanswered()} == {True, False}
    assert set(Referral.objects.values_list("state", flat=True)) == set(Referral.State.values)
    assert open_questions().count() == waiting_proposals().count() == 1
    assert Entry.objects.filter(action="cases.flight_set", after_json__contains="moved").exists()
    # The rounds of earlier months leave nothing to catch up on.
    assert not unanswered().filter(due_on__lt=day(-21)).exists()
    assert not tasks_due(-8).exists()
    if len(rounds.APPROVED) > 2:
        assert Case.objects.filter(referrals__state="declined", affiliate__isnull=False).exists()
        assert Task.objects.filter(state="done").exists()
        assert overdue_tasks().exists()


def test_a_failure_part_way_leaves_nothing(monkeypatch):
    monkeypatch.setattr(seed, "_ADULTS", 20)
    with pytest.raises(estimation.NotEnoughData):
        seed.seed_once()
    assert not Agency.objects.exists()
