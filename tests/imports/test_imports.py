import json
from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from annie.accounts.services.agencies import change_settings
from annie.audit import descriptions
from annie.audit.models import Entry
from annie.audit.selectors import entries
from annie.cases.conversion import records_of
from annie.cases.models import Case, Member
from annie.cases.services.intake import save_cases
from annie.common.errors import NotFound, Refused, Stale
from annie.files.tables import write_xlsx
from annie.imports.kinds import KINDS
from annie.imports.models import Content, Import, RememberedMapping, Upload
from annie.imports.selectors import active_job, reading_settings
from annie.imports.services import steps
from annie.jobs.models import Job
from annie.jobs.services import cancel_job, start_job
from tests.factories import run_job
from tests.imports.importing import (
    commit,
    imported,
    messages,
    previewed,
    settled,
    upload_of,
    uploaded,
    verdicts,
)
from tests.support import shared

TWO = "Case Number,Seq,DOB,Urgency Code\nA1,1,1984-03-24,NOR\nB2,1,1990-01-31,URG\n"
OPEN = "Case,Seq,DOB,Allocation Date,Nationality\nA1,1,3/4/1984,1/2/2024,CG\n"


def edit(team, number, **values):
    (record,) = records_of(Case.objects.filter(number=number)).values()
    save_cases(actor=team.officer, records=[replace(record, **values)])


def test_the_reference_export_is_stored_as_expected_and_changes_nothing_a_second_time(team):
    team.affiliate("OH-Rivertown"), team.affiliate("PA-Hillside")
    change_settings(actor=team.administrator, date_order="mdy", country_scheme="fips")
    content = (shared("imports") / "arrivals.csv").read_bytes()
    expected = json.loads((shared("imports") / "arrivals.expected.json").read_text())["cases"]
    assert verdicts(imported(team, "arrivals", content)) == (len(expected), 0, 0, 0)
    keys = ("size", "nationality", "free", "single_parent")
    assert list(Case.objects.order_by("pk").values_list("number", *keys)) == [
        (each["case"], *(each[key] for key in keys)) for each in expected
    ]
    before = list(Case.objects.values()), list(Member.objects.values())
    assert verdicts(imported(team, "arrivals", content)) == (0, 0, len(expected), 0)
    assert (list(Case.objects.values()), list(Member.objects.values())) == before


def test_an_import_leaves_no_file_and_no_personal_detail_and_is_on_the_trail(team):
    start = Entry.objects.count()
    imported(team, "arrivals", TWO)
    assert not Upload.objects.exists()
    assert not Content.objects.exists()
    made = list(entries().filter(number__gt=start))
    assert {entry.channel for entry in made} == {"import"}
    kept = repr([*Entry.objects.values("after_json"), *Job.objects.values("arguments")])
    assert not any(secret in kept for secret in ("1984", "URG"))
    texts = [line.text for line in descriptions.describe_entries(team.auditor, made)]
    assert "imported 2 cases" in texts
    assert texts[0].endswith("(arrivals): 2 new, 0 changed, 0 unchanged")


def test_a_file_with_an_error_cannot_be_committed_and_shows_all_its_errors(team):
    content = "Case,Seq,DOB,Arrival Date\nA1,1,,\nB2,1,2099-01-01,\nC3,1,,2024-01-31\n"
    import_ = previewed(team, "arrivals", content)
    assert messages(import_, "errors") == [
        "The birth date is in the future.",
        "Case C3: An arrived case needs its affiliate.",
    ]
    with pytest.raises(Refused, match="has errors"):
        commit(team, import_)


def test_a_failure_while_saving_saves_nothing_and_keeps_the_preview(team, monkeypatch):
    import_ = previewed(team, "arrivals", TWO)
    monkeypatch.setattr("annie.imports.services.reading.close", lambda *_: 1 / 0)
    assert run_job(commit(team, import_)).state == "failed"
    assert (Case.objects.count(), settled(import_).state) == (0, "ready")


def test_a_cancelled_commit_saves_nothing_and_a_second_click_starts_no_second_job(team):
    import_ = previewed(team, "arrivals", TWO)
    job = commit(team, import_)
    assert commit(team, import_) == job
    with pytest.raises(Stale, match="at work"):
        steps.discard_import(actor=team.officer, import_=import_)
    cancel_job(actor=team.officer, job=job)
    run_job(job)
    assert not Case.objects.exists()


def test_a_change_after_the_preview_gives_a_new_preview_instead_of_a_surprise(team):
    imported(team, "arrivals", TWO)
    import_ = previewed(team, "arrivals", TWO + "C3,1,,NOR\n")
    edit(team, "A1", urgency="EMG")
    commit(team, import_)
    again = settled(import_)
    assert (again.state, verdicts(again), Case.objects.count()) == ("ready", (1, 1, 1, 0), 2)
    assert upload_of(again).preview["changed"][0]["details"] == ["Urgency: EMG → NOR"]
    with pytest.raises(Stale):
        commit(team, import_)
    commit(team, again)
    assert settled(again).state == "committed"


def test_a_change_just_before_the_lock_is_taken_is_not_overwritten(team, monkeypatch):
    imported(team, "arrivals", TWO)
    import_ = previewed(team, "arrivals", TWO.replace("NOR", "EMG"))

    def report(work, message, progress):
        if message == "Saving…":
            edit(team, "A1", assurance_due=date(2030, 1, 1))

    monkeypatch.setattr("annie.jobs.runner.JobRun.report", report)
    commit(team, import_)
    assert settled(import_).state == "committed"
    case = Case.objects.get(number="A1")
    assert (case.urgency, case.assurance_due, case.revision) == ("EMG", date(2030, 1, 1), 3)


def test_what_a_file_leaves_open_is_asked_unless_the_agency_has_a_setting(team):
    import_ = previewed(team, "arrivals", OPEN)
    keys = [question["key"] for question in upload_of(import_).preview["questions"]]
    assert import_.state == "questions"
    with pytest.raises(Refused):
        steps.answer_questions(actor=team.officer, import_=import_, answers={keys[0]: "junk"})
    answers = {key: "dmy" if key.startswith("dates") else "iso" for key in keys}
    commit(team, steps.answer_questions(actor=team.officer, import_=import_, answers=answers))
    settled(import_)
    person = Member.objects.values_list("birth_date", "nationality")
    assert person.get() == (date(1984, 4, 3), "COG")
    change_settings(actor=team.administrator, date_order="mdy", country_scheme="fips")
    imported(team, "arrivals", OPEN)
    assert person.get() == (date(1984, 3, 4), "COD")


@pytest.mark.slow
def test_a_mapping_is_remembered_for_its_agency_and_kind_alone(team, rival):
    content = "Folder,Person,Gender\nA1,1,F\n"
    previewed(team, "arrivals", content, Folder="case", Person="seq", Gender="")

    def guesses(who, kind):
        started = steps.start_import(
            actor=who.officer, kind=kind, name="", content=content.encode()
        )
        return [each["guess"] for each in Upload.unscoped.get(import_of=started).survey["headers"]]

    assert guesses(team, "arrivals") == ["case", "seq", ""]
    assert guesses(team, "history") == guesses(rival, "arrivals") == [None, None, "sex"]


def test_a_first_row_of_data_is_not_remembered_as_a_header(team):
    import_ = uploaded(team, "arrivals", "A1,1,Asthma\nB2,1,Diabetes\n")
    mapping = {"A1": "case", "1": "seq", "Asthma": "condition"}
    steps.confirm_columns(actor=team.officer, import_=import_, mapping=mapping)
    assert not RememberedMapping.objects.exists()


@pytest.mark.parametrize(
    "mapping",
    [{"Seq": "seq"}, {"Case Number": "case", "Seq": "seq", "DOB": "seq"}, {"Other": "case"}],
)
def test_an_impossible_mapping_is_refused(team, mapping):
    with pytest.raises(Refused):
        steps.confirm_columns(
            actor=team.officer, import_=uploaded(team, "arrivals", TWO), mapping=mapping
        )


def test_a_big_file_is_read_by_a_job_which_no_other_agency_can_turn_on_it(team, rival):
    content = (TWO + "\n" * steps.SMALL_BYTES).encode()
    import_ = steps.start_import(actor=team.officer, kind="arrivals", name="", content=content)
    assert (import_.state, active_job(import_).arguments) == ("reading", {"import_id": import_.pk})
    assert settled(import_).state == "columns"
    import_ = previewed(team, "arrivals", content)
    for kind in (steps.READ_JOB, steps.COMMIT_JOB):
        job = start_job(actor=rival.officer, kind=kind, subject="x", import_id=import_.pk)
        assert run_job(job).state == "failed"
    with pytest.raises(NotFound):
        commit(rival, import_)
    with pytest.raises(PermissionDenied):
        steps.discard_import(actor=team.auditor, import_=import_)
    assert (settled(import_).revision, Case.unscoped.count()) == (import_.revision, 0)


def test_the_sweep_drops_only_uploads_that_were_left_for_a_day(team):
    left, busy, fresh = (previewed(team, "arrivals", TWO) for _ in range(3))
    commit(team, busy)
    Import.objects.exclude(pk=fresh.pk).update(updated_at=timezone.now() - timedelta(hours=25))
    steps.sweep_imports()
    assert set(Content.objects.values_list("upload__import_of", flat=True)) == {busy.pk, fresh.pk}
    assert settled(left).state == "discarded"
    assert "left unfinished" in descriptions.describe_entries(team.auditor, entries()[:1])[0].text


@pytest.mark.slow
def test_the_templates_import_in_the_order_in_which_they_are_listed(team):
    for key in ("affiliates", "capacities", "arrivals", "wishes", "history", "outcomes", "scores"):
        template = KINDS[key].layout.template("xlsx", reading_settings())
        new, changed, _, _ = verdicts(imported(team, key, template))
        assert new + changed > 0, key


def test_a_workbook_that_the_release_left_half_imported_is_finished_from_its_file(team):
    workbook = write_xlsx(["Case", "Seq"], [["A1", 1], ["B2", 1]])
    import_ = previewed(team, "arrivals", workbook)
    assert Content.objects.update(packed=b"The release stored a parsed copy here.") == 1
    commit(team, import_)
    assert settled(import_).state == "committed"
    assert sorted(Case.objects.values_list("number", flat=True)) == ["A1", "B2"]
