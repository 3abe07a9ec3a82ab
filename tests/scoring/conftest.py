import pytest

import estimation
from tests.scoring.histories import train_quickly


@pytest.fixture
def quick(monkeypatch):
    """Jobs train two of the six models."""
    monkeypatch.setattr(estimation, "train", train_quickly)


@pytest.fixture
def towns(team):
    return team.affiliate("Goodwork", 50), team.affiliate("Slackwater", 50)
