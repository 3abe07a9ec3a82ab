import pytest

from tests.referrals.referring import staff_of


@pytest.fixture
def alder(team):
    return team.affiliate("Alder", 10)


@pytest.fixture
def birch(team):
    return team.affiliate("Birch", 10)


@pytest.fixture
def staff(team, alder):
    return staff_of(team, alder)
