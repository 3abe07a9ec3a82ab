from dataclasses import replace
from datetime import date
from itertools import islice

import pytest

from annie.affiliates.services.counted_services import save_service
from annie.audit import descriptions
from annie.audit.selectors import entries, entries_for_case
from annie.cases.conversion import records_of
from annie.cases.models import Case, Exclusion
from annie.cases.services.intake import save_cases
from annie.common.errors import NotFound
from annie.files.tables import read_table
from annie.imports.downloads import export_table
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope
from benchmarks.parsing import synthetic_cases
from tests.factories import signed_in
from tests.imports.importing import imported, previewed, upload_of, verdicts

each_format = pytest.mark.parametrize("format", ["csv", "xlsx"])
TIED = {"pool": "Geo", "free": False, "affiliate": "Ash"}


def export(team, what, format="csv", **query):
    return signed_in(team.officer).get(team.url(f"imports:export_{what}", format), query)


def column(response, title):
    table = read_table(response.content)
    return table.column(table.find(title))


def cases_of_every_status(team):
    """A free and a tied case in each status. Those that are placed are at Elm, tie or no tie."""
    elm, source = team.affiliate("Elm"), synthetic_cases()
    team.affiliate("Ash"), team.affiliate("Oak; North")
    for status in Case.Status.values:
        free, tied = islice(source, 2)
        free = replace(free, pool="Sponsored", excluded_affiliates=("Oak; North",), urgency="URG")
        tied = replace(
            tied, **TIED, cross_references=(free.number,), assurance_due=date(2024, 2, 1)
        )
        cases = Case.objects.filter(
            pk__in=[c.pk for c in save_cases(actor=team.officer, records=[free, tied])]
        )
        if status != "received":
            arrived_on = date(2024, 3, 4) if status in Case.HAS_ARRIVED else None
            cases.update(status=status, affiliate=elm, fiscal_year=2024, arrived_on=arrived_on)
        if status in ("outcome_recorded", "closed"):
            cases[0].members.update(employed=True)
            cases[1].members.update(employed=False)
        if status == "placed":
            Exclusion.objects.create(case=cases[0], affiliate=elm, cause="safety")
    team.outline(3, {elm: 0.5}, number="=1+1")


@pytest.mark.slow
@each_format
def test_a_case_export_imports_again_unchanged_for_every_status(team, format):
    cases_of_every_status(team)
    response = export(team, "cases", format)
    assert set(column(response, "Status")) == set(Case.Status.labels)
    import_ = previewed(team, "arrivals", response.content)
    assert verdicts(import_) == (0, 0, Case.objects.count(), 0), upload_of(import_).preview


def test_waiting_cases_move_whole_to_another_agency(team, rival):
    team.affiliate("Ash"), rival.affiliate("Ash")
    records = [replace(each, **TIED) for each in islice(synthetic_cases(), 5)]
    save_cases(actor=team.officer, records=records)
    content = export(team, "cases", sort="number").content
    with agency_scope(rival.agency):
        assert read_table(export(rival, "cases").content).rows == []
        imported(rival, "arrivals", content)
        assert list(records_of(Case.objects.order_by("pk")).values()) == records


def test_a_case_export_honours_the_list_and_is_on_the_timelines_of_just_those_cases(team):
    first, second = team.outline(1, {}, number="A1"), team.outline(1, {}, number="=B2")
    response = export(team, "cases", q="B2")
    assert column(response, "Case Number") == ["=B2"]
    assert b"'=B2" in response.content
    assert response["Content-Disposition"].startswith('attachment; filename="harbour-cases-')
    (line,) = descriptions.describe_entries(team.auditor, entries_for_case(second.pk)[:1])
    assert line.text == "exported cases as CSV (1 row)"
    assert entries_for_case(first.pk).first().action != "export.made"


@pytest.mark.parametrize(
    ("what", "format", "query", "status"),
    [
        ("cases", "csv", {"status": "junk"}, 302),
        ("capacity", "csv", {"year": "9" * 30}, 302),
        ("affiliates", "pdf", {}, 404),
    ],
)
def test_a_request_that_is_not_understood_exports_nothing(team, what, format, query, status):
    assert export(team, what, format, **query).status_code == status
    assert not entries().filter(action="export.made").exists()


@pytest.mark.slow
@each_format
def test_affiliates_and_capacity_import_again_unchanged(team, format):
    homes = save_service(actor=team.officer, name="Homes", rule="case")
    ash = team.affiliate("Ash", 10, spellings=["Ash, OH"], languages=[], large_families=False)
    team.affiliate("@Elm", 0, nationalities=["COD", "SYR"], medical_needs=["Asthma"])
    team.approve_capacity(ash, 4, homes)
    for kind, what in (("affiliates", "affiliates"), ("capacities", "capacity")):
        content = export(team, what, format).content
        assert verdicts(previewed(team, kind, content)) == (0, 0, 2, 0)
    assert sorted(column(export(team, "capacity", format), "Remaining")) == ["0", "11"]
    assert column(export(team, "capacity", format, year=2001), "Capacity") == ["0", "0"]


def test_a_table_about_another_agencys_object_is_not_found(team, rival):
    with pytest.raises(NotFound):
        export_table(
            actor=rival.officer,
            permission=Permission.VIEW_AFFILIATES,
            subject=team.affiliate("Ash"),
            name="the supports",
            format="csv",
            header=["A"],
            rows=[],
        )
