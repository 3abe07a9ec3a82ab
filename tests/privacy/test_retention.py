from datetime import timedelta

import pytest
from django.utils import timezone

from annie.audit.selectors import entries
from annie.audit.verification import verify
from annie.cases.models import Case
from annie.cases.services.cancelling import cancel_cases
from annie.common.errors import Refused
from annie.imports.models import Import
from annie.jobs.models import Job
from annie.privacy import tasks
from annie.privacy.selectors import retention_years
from annie.privacy.services import retention
from tests.factories import run_job, signed_in
from tests.imports.importing import uploaded
from tests.privacy.planting import FILE, arrived


def keep_for(team, years):
    retention.set_retention(actor=team.supervisor, years=years, confirmation="erase")


def sweep():
    tasks.sweep()
    for job in Job.unscoped.filter(kind=retention.RETENTION_JOB, state="queued"):
        assert run_job(job).state == "done"


def kept():
    return set(Case.unscoped.filter(erased_at=None).values_list("number", flat=True))


@pytest.fixture
def north(team):
    north = team.affiliate("North")
    arrived(team, "OLD", north, years_ago=6)
    arrived(team, "RECENT", north, years_ago=4)
    return north


def test_nothing_is_erased_until_retention_is_set(north):
    sweep()
    assert kept() == {"OLD", "RECENT"}


def test_only_this_agencys_cases_that_ended_long_ago_are_erased(team, rival, north, monkeypatch):
    long_ago = timezone.now() - timedelta(days=6 * 366)
    arrived(rival, "THEIRS", rival.affiliate("North"), years_ago=9)
    cases = [team.family(n, allocated_on=long_ago.date()) for n in ("WAITS", "EARLY", "LATE")]
    with monkeypatch.context() as clock:
        clock.setattr(timezone, "now", lambda: long_ago)
        cancel_cases(actor=team.officer, case_ids=[cases[1].pk], note="No flight")
    cancel_cases(actor=team.officer, case_ids=[cases[2].pk], note="No flight")
    keep_for(team, 5)
    sweep()
    assert kept() == {"RECENT", "WAITS", "LATE", "THEIRS"}
    entry = entries().get(action="cases.erased")
    assert (entry.actor_id, entry.after) == (None, {"count": 2, "years": 5})
    assert verify(team.agency).whole


def test_a_backlog_is_erased_a_part_at_a_time(team, north, monkeypatch):
    monkeypatch.setattr(retention, "AT_ONCE", 1)
    keep_for(team, 1)
    sweep()
    assert kept() == {"RECENT"}
    sweep()
    assert kept() == set()


def test_turning_it_off_stops_a_job_that_is_waiting(team, north):
    keep_for(team, 1)
    tasks.sweep()
    retention.set_retention(actor=team.supervisor, years=None)
    assert run_job(Job.objects.get()).state == "done"
    assert kept() == {"OLD", "RECENT"}


def test_it_waits_for_someone_who_is_importing(team, north):
    keep_for(team, 5)
    uploaded(team, "arrivals", FILE)
    sweep()
    assert "OLD" in kept()
    Import.objects.update(updated_at=timezone.now() - timedelta(hours=2))
    sweep()
    assert (kept(), Import.objects.get().state) == ({"RECENT"}, "discarded")


def test_the_page_previews_the_erasure_and_needs_the_word(team, north):
    client, url = signed_in(team.supervisor), team.url("privacy:retention")
    preview = client.get(url, {"years": 5}).context
    assert (preview["cases"], preview["people"]) == (1, 2)
    for junk in ("0", "x", "9" * 30, ""):
        assert client.post(f"{url}?years={junk}", {"confirmation": "erase"}).context["form"].errors
    client.post(f"{url}?years=5", {"confirmation": "yes"})
    assert retention_years() is None
    page = client.post(f"{url}?years=5", {"confirmation": "Erase"}, follow=True).text
    assert "Due now: 1 case" in page
    assert entries().first().after == {"years": 5}
    with pytest.raises(Refused, match="from 1 to 50"):
        keep_for(team, 0)
