import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from annie.imports.services import steps
from annie.jobs.models import Job
from tests.factories import run_job


def upload(api, kind, content, name="file.csv"):
    file = SimpleUploadedFile(name, content)
    return api.client.post("/api/v1/imports/", {"kind": kind, "file": file}).json()


def finish(api, job):
    run_job(Job.objects.get(pk=job["id"]))
    assert api.get(f"jobs/{job['id']}/")["state"] == "done"


def test_an_affiliate_is_changed_only_as_last_read(officer):
    north = officer.post("affiliates/", name="North", languages=["kiswahili"])
    assert (north["languages"], north["nationalities"]) == (["Swahili"], None)
    path, seen = f"affiliates/{north['id']}/", north["revision"]
    assert officer.patch(path, revision=seen, status="paused")["languages"] == ["Swahili"]
    assert officer.error("PATCH", path, revision=seen, name="South") == (409, "stale")
    taken = officer.send("POST", "affiliates/", {"name": "north"})
    assert (taken.status_code, taken.json()["faults"][0]["field"]) == (422, "name")


def test_capacity_binds_once_someone_else_approves_it(team, officer, supervisor):
    north, homes = team.affiliate("North").pk, officer.post("services/", name="Homes", rule="case")
    figure = {"affiliate": north, "fiscal_year": team.year, "amount": 10}
    figures = [figure, {**figure, "service": homes["id"]}]
    people, other = officer.post("capacity-approvals/", figures=figures)["results"]
    supervisor.post("capacity-approvals/approve/", approvals=[people["id"]])
    supervisor.post("capacity-approvals/reject/", approvals=[other["id"]], note="No letter")
    rows = [(each["service"], each["ceiling"]) for each in officer.all("capacity/")]
    assert rows == [(None, 11), (homes["id"], None)]
    assert officer.all("capacity-approvals/", state="rejected")[0]["decision_note"] == "No letter"
    [mistake] = officer.post("capacity-approvals/", figures=[{**figure, "amount": 1}])["results"]
    withdrawal = {"approvals": [mistake["id"]]}
    assert supervisor.error("POST", "capacity-approvals/withdraw/", **withdrawal)[0] == 422
    [withdrawn] = officer.post("capacity-approvals/withdraw/", **withdrawal)["results"]
    assert withdrawn["state"] == "withdrawn"
    officer.patch(f"services/{homes['id']}/", revision=1, retired=True)
    assert len(officer.all("capacity/")) == 1
    assert officer.put(f"forecasts/{team.year}/", revision=1, people=40)["people"] == 40


@pytest.mark.slow
def test_a_file_with_a_question_and_an_unknown_name_is_imported(team, officer, monkeypatch):
    north = team.affiliate("North")
    content = b"Case,Seq,DOB,Case Pool,Affiliate\n007,1,03/04/1990,Geo,Nord\n"
    monkeypatch.setattr(steps, "SMALL_BYTES", 1)
    started = upload(officer, "arrivals", content)
    at = f"imports/{started['id']}/"

    def once_read(reading):
        assert (reading["state"], reading["preview"]) == ("reading", None)
        finish(officer, reading["job"])
        return officer.get(at)

    mapping = {each["name"]: each["column"] for each in once_read(started)["file"]["headers"]}
    [question] = once_read(officer.post(f"{at}columns/", mapping=mapping))["preview"]["questions"]
    assert set(question["options"]) == {"mdy", "dmy"}
    wrong = once_read(officer.post(f"{at}answers/", answers={question["key"]: "dmy"}))
    assert (wrong["state"], wrong["preview"]["unknown_affiliates"]) == ("wrong", ["Nord"])
    ready = once_read(
        officer.post(f"{at}check/", spellings=[{"name": "Nord", "affiliate": north.pk}])
    )
    assert officer.error("POST", f"{at}commit/", revision=wrong["revision"]) == (409, "stale")
    finish(officer, officer.post(f"{at}commit/", revision=ready["revision"]))

    assert (officer.get(at)["state"], officer.get(at)["file"]) == ("committed", None)
    case = officer.get(f"cases/{officer.all('cases/', number='007')[0]['id']}/")
    assert (case["tied_to"], case["members"][0]["birth_date"]) == (north.pk, "1990-04-03")


def test_a_template_reads_back_and_a_broken_file_says_why(officer):
    template = officer.send("GET", "import-kinds/affiliates/template/?format=xlsx").content
    workbook = upload(officer, "affiliates", template, "template.xlsx")
    assert all(each["column"] for each in workbook["file"]["headers"])
    sheet = workbook["file"]["sheets"][0]
    assert officer.post(f"imports/{workbook['id']}/source/", sheet=sheet)["file"]["sheet"] == sheet
    broken = upload(officer, "affiliates", template[:200], "template.xlsx")
    assert (broken["state"], len(broken["preview"]["errors"])) == ("unreadable", 1)
    assert officer.post(f"imports/{broken['id']}/discard/")["state"] == "discarded"


def test_the_trail_is_checked_against_a_checkpoint(auditor):
    checkpoint = auditor.get("trail/checkpoint/")
    for given in (checkpoint, {**checkpoint, "digest": "0" * 64}):
        finish(auditor, auditor.post("trail/checks/", checkpoint=given))
    verdicts = [each["broken_at"] for each in auditor.all("trail/checks/")]
    assert verdicts == [None, checkpoint["length"]]


@pytest.mark.slow
def test_a_case_is_exported_archived_and_erased(committed, team, supervisor):
    at = f"cases/{team.family('E-1', condition='Tuberculosis', size=2).pk}/"
    assert "Tuberculosis" in str(supervisor.get(f"{at}export/"))
    finish(supervisor, supervisor.post("archives/"))
    [archive] = supervisor.all("archives/")
    packed = supervisor.send("GET", f"archives/{archive['id']}/download/").content
    with zipfile.ZipFile(io.BytesIO(packed)) as files:
        assert any(b"Tuberculosis" in files.read(name) for name in files.namelist())

    assert supervisor.error("POST", f"{at}erase/", confirmation="E-2") == (422, "refused")
    supervisor.post(f"{at}erase-member/", seq=1, confirmation="E-1")
    assert "Tuberculosis" not in str(supervisor.get(at))
    supervisor.post(f"{at}erase/", confirmation="E-1")
    assert supervisor.get(at)["erased_at"]
    assert supervisor.put("retention/", revision=1, years=5, confirmation="erase")["years"] == 5
