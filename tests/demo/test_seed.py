from datetime import UTC, datetime

import pytest
from django.utils import timezone

import estimation
from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.cases.selectors import affiliates_over_ceiling, outcomes_due, this_fiscal_year
from annie.demo import seed
from annie.demo.accounts import acting_as
from annie.placements.board.board import load_board
from annie.placements.models import Override, Round
from annie.placements.selectors import waiting_cases
from annie.placements.services.review import approve_round
from annie.scoring.models import ScorerVersion
from annie.scoring.selectors import active_scorer
from annie.tenancy.models import Agency
from annie.tenancy.roles import Role
from annie.tenancy.scope import agency_scope
from tests.scoring.histories import train_quickly

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _quickly(monkeypatch, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(estimation, "train", train_quickly)


@pytest.mark.parametrize(
    "day",
    [
        (2025, 10, 1),
        pytest.param((2026, 9, 30), marks=pytest.mark.slow),
        pytest.param((2028, 2, 29), marks=pytest.mark.slow),
    ],
    ids=["a year's first day", "a year's last day", "a leap day"],
)
def test_the_demo_is_an_agency_in_the_middle_of_its_work(monkeypatch, day):
    monkeypatch.setattr(timezone, "now", lambda: datetime(*day, 15, tzinfo=UTC))
    seed.seed_once()
    seed.seed_once()
    harbour, prairie = Agency.objects.filter(synthetic=True)
    with agency_scope(harbour):
        supervisor, scorer = acting_as(harbour, Role.SUPERVISOR), active_scorer()
        assert Affiliate.objects.count() == 20
        assert scorer.synthetic
        assert scorer.tells_affiliates_apart
        assert Case.objects.values("fiscal_year").distinct().count() >= 7
        assert Case.objects.filter(status="placed", fiscal_year=this_fiscal_year()).count() > 30
        assert affiliates_over_ceiling(this_fiscal_year()) == []
        assert outcomes_due().exists()
        assert waiting_cases().exists()
        assert Override.objects.exclude(reason="").count() == 4

        *_, submitted, open_ = rounds = list(Round.objects.order_by("pk"))
        assert [each.state for each in rounds] == [*["approved"] * 3, "submitted", "open"]
        board = load_board(supervisor, open_)
        cases = board.facts.cases.values()
        assert (len(cases), open_.scorer, board.report.unplaced_people) == (25, scorer, 0)
        assert board.report.expected_employed > 0
        for kind in ("tied_to_id", "group", "urgent"):
            assert sum(bool(getattr(case, kind)) for case in cases) >= 2, kind
        approve_round(actor=supervisor, round_=submitted)
    with agency_scope(prairie):
        assert not ScorerVersion.objects.exists()
        assert (Affiliate.objects.count(), waiting_cases().count()) == (3, 8)


def test_a_failure_part_way_leaves_nothing(monkeypatch):
    monkeypatch.setattr(seed, "_ADULTS", 20)
    with pytest.raises(RuntimeError, match="The demo could not be made"):
        seed.seed_once()
    assert not Agency.objects.exists()
