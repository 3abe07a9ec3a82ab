import pytest

from tests.api.support import Api


@pytest.fixture
def officer(team):
    return Api(team.officer, name="Case system")


@pytest.fixture
def supervisor(team):
    return Api(team.supervisor)


@pytest.fixture
def auditor(team):
    return Api(team.auditor)
