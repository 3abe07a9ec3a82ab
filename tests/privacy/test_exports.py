import io
import json
import re
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.conf import settings
from django.utils import timezone

from annie.accounts.services.invitations import invite
from annie.audit.models import Entry, Head
from annie.audit.selectors import entries
from annie.audit.verification import Checkpoint, verify
from annie.cases.services.notes import add_note, record_view
from annie.common.errors import NotFound
from annie.privacy import tasks
from annie.privacy.exporting.tables import EXPORTED, LEFT_OUT, tables
from annie.privacy.models import Archive
from annie.privacy.services import archives
from annie.privacy.services.case_export import export_case
from annie.privacy.services.erasure import erase_case
from annie.tenancy.models import AgencyOwned
from tests.factories import run_job, signed_in
from tests.privacy.planting import NUMBER, OF_THE_CASE, TYPED, plant


def test_every_agency_owned_model_is_exported_or_knowingly_left_out():
    owned = {m._meta.label_lower for m in apps.get_models() if issubclass(m, AgencyOwned)}
    assert sorted([*EXPORTED, *LEFT_OUT]) == sorted(owned)


def test_no_exported_column_looks_like_a_secret_unless_it_is_known_not_to_be(team):
    looks_secret = r"(password|secret|token|digest|seal)\w*$"
    columns = {f"{label}.{name}" for label, rows in tables() for name in rows.query.values_select}
    assert {each for each in columns if re.search(looks_secret, each.rpartition(".")[2])} == {
        "audit.entry.token_id",
        "audit.entry.digest",
        "audit.entry.cases_digest",
        "audit.entry.note_digest",
        "jobs.job.token_id",
        "scoring.scorerversion.token",
    }


@pytest.mark.slow
def test_a_case_is_exported_with_all_that_is_held_and_who_looked(committed, team):
    case = plant(team).case
    record_view(actor=team.officer, case=case)
    add_note(actor=team.officer, case=case, note="<script>alert(1)</script>")
    client = signed_in(team.supervisor)
    response = client.get(team.url("privacy:export", case.pk, "json"))
    assert NUMBER not in response["Content-Disposition"]
    assert [word for word in OF_THE_CASE if word not in response.text] == ["VUT"]
    held = response.json()
    assert held["Members"][0]["Nationality"] == "Vanuatu"
    assert held["Kept from"] == [{"Affiliate": "East", "Cause": "Safety"}]
    assert [row["Who"] for row in held["Who opened it"]] == ["Harbour officer"]
    assert {row["Round"] for row in held["What the solver was told"]} >= {"First try"}
    assert {row["Note"] for row in held["Overrides"]} >= {TYPED}
    assert len(held["Scores"]) == 3
    assert "A cousin of" in str(held["Other notes that may concern it"])
    assert "Unrelated" not in response.text

    page = client.get(team.url("privacy:export", case.pk, "html")).text
    assert "Zebrapox (treatment urgency: Urgent)" in page
    assert "<script>" not in page
    assert "exported all that is held about case" in page
    assert entries().filter(action="case.exported").count() == 2
    assert client.get(team.url("privacy:export", case.pk, "exe")).status_code == 404


def test_another_agency_cannot_export_a_case(team, rival):
    with pytest.raises(NotFound):
        export_case(actor=rival.supervisor, case=team.family(NUMBER))


@pytest.mark.slow
def test_the_archive_holds_this_agency_whole_and_no_secret(committed, team, rival, week):
    add_note(actor=team.officer, case=team.family(NUMBER, condition="Zebrapox"), note="=1+1")
    add_note(actor=rival.officer, case=rival.family("RIVAL-1"), note="Rival's note")
    invited = invite(actor=team.administrator, email="new@x.example", roles=["officer"], site="")
    client = signed_in(team.supervisor)
    job = run_job(archives.request_archive(actor=team.supervisor))
    assert job.state == "done", job.error
    archive = Archive.objects.get()
    url = team.url("privacy:archive", archive.pk)
    assert url in client.get(team.url("jobs:detail", job.pk), follow=True).text

    with ZipFile(io.BytesIO(client.get(url).content)) as zipped:
        files = {name: zipped.read(name).decode("utf-8-sig") for name in zipped.namelist()}
    assert (entries().first().action, entries().first().role) == (
        "archive.downloaded",
        "supervisor",
    )
    assert "Zebrapox" in files["cases.csv"]
    assert "Week 1,open,A,3,North,North" in files["placements.csv"]
    assert ",'=1+1" in files["trail-1.csv"]
    assert json.loads(files["tables/cases.member.jsonl"])["birth_date"] == "1990-01-01"
    assert files["tables/tenancy.user.jsonl"].count("@harbour.example") == 4
    checkpoint = Checkpoint.from_json(files["checkpoint.json"])
    assert files["tables/audit.entry.jsonl"].count("\n") == checkpoint.length
    assert verify(team.agency, checkpoint).whole
    everything = "".join(files.values())
    secrets = [team.officer.user.password, invited.invitation.digest, Head.objects.get().seal]
    secrets += [settings.AUDIT_KEY, settings.SECRET_KEY, client.session.session_key]
    assert [each for each in secrets if each in everything] == []
    assert not re.search(r"\brival", everything, re.IGNORECASE)

    with pytest.raises(NotFound):
        archives.take_archive(actor=rival.supervisor, archive=archive)
    assert signed_in(rival.supervisor).get(rival.url("jobs:detail", job.pk)).status_code == 404
    Archive.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.get(url).status_code == 404
    tasks.sweep()
    assert not Archive.objects.exists()
    assert Entry.objects.filter(action="archive.downloaded").count() == 1


def test_an_archive_packed_before_an_erasure_is_never_saved(committed, team, monkeypatch):
    case, pack = team.family(NUMBER), archives.build_archive

    def pack_and_be_overtaken(actor):
        data = pack(actor)
        erase_case(actor=team.supervisor, case=case, confirmation=NUMBER)
        return data

    monkeypatch.setattr(archives, "build_archive", pack_and_be_overtaken)
    assert run_job(archives.request_archive(actor=team.supervisor)).state == "cancelled"
    assert not Archive.objects.exists()
