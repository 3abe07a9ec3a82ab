import pytest


@pytest.fixture
def outbox(settings, mailoutbox):
    settings.SENDS_EMAIL = True
    return mailoutbox
