"""One sheet that holds affiliates, their contacts, their supports and their capacity."""

from pathlib import Path

import pytest

from annie.affiliates.models import Affiliate, CapacityApproval
from annie.affiliates.services.counted_services import save_service
from annie.audit.models import Entry
from annie.files.layouts import AFFILIATES, CAPACITIES, Settings
from annie.imports.exports import affiliates_sheet
from tests.files.readings import sound_records
from tests.imports.importing import imported, messages, previewed, verdicts

SAMPLE = (Path(__file__).parents[1] / "files/sheets/offices-with-capacity.csv").read_bytes()


def figures():
    fields = "affiliate__name", "fiscal_year", "service__name", "amount", "state"
    return set(CapacityApproval.objects.values_list(*fields))


def test_one_upload_adds_affiliates_and_requests_their_capacity(team):
    imported(team, "affiliates", SAMPLE)
    buffalo = Affiliate.objects.get(name="NY-Buffalo")
    assert (buffalo.location, buffalo.contact_name) == ("Buffalo, NY", "Test Two")
    assert buffalo.languages == ["Arabic", "Swahili", "Dari"]
    assert (buffalo.single_parents, buffalo.large_families) == (True, False)
    assert figures() == {
        ("Columbus", 2027, None, 45, "requested"),
        ("NY-Buffalo", 2027, None, 60, "requested"),
    }
    assert verdicts(previewed(team, "affiliates", SAMPLE)) == (0, 0, 2, 0)
    assert verdicts(previewed(team, "affiliates", SAMPLE.replace(b",45,", b",50,"))) == (0, 1, 1, 0)


def test_contacts_are_exported_but_stay_off_the_trail(team):
    imported(team, "affiliates", SAMPLE)
    imported(team, "affiliates", "Office,Contact,Email\nColumbus,Test Three,\n")
    assert {"Test Three", "one@columbus.example"} <= set(affiliates_sheet().rows[0])
    trail = str(list(Entry.objects.values_list("before_json", "after_json")))
    assert "contact_name" in trail
    assert "Test " not in trail
    assert "columbus.example" not in trail


def test_a_faulty_email_address_is_pointed_out_and_does_not_hold_up_the_file(team):
    content = "Office,Email\nAsh,ask at the desk\n"
    notes = messages(previewed(team, "affiliates", content), "notes")
    assert notes == ["This contact detail was left out."]
    imported(team, "affiliates", content)
    assert Affiliate.objects.get().contact_email == ""


def test_several_years_and_counted_services_are_requested_together(team):
    save_service(actor=team.officer, name="Homes", rule="case")
    header = "Office,Capacity 2026-27,FY28 capacity (people),Homes FY28,FY26 Arrivals\n"
    imported(team, "affiliates", header + "Ash,0,20,5,99\nElm,,,3,99\n")
    assert {each[:4] for each in figures()} == {
        ("Ash", 2027, None, 0),
        ("Ash", 2028, None, 20),
        ("Ash", 2028, "Homes", 5),
        ("Elm", 2028, "Homes", 3),
    }


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Office,Capacity\nAsh,5", [(2027, 5)]),
        ("Office,Fiscal Year,Annual capacity\nAsh,FY28,5", [(2028, 5)]),
        ("Office,Capacité 2029\nAsh,5", [(2029, 5)]),
        ("Office,FY27 Capacity (families),Remaining capacity,Capacity 18-19\nAsh,5,5,5", []),
    ],
)
def test_a_capacity_is_for_the_year_that_the_file_names_or_else_this_one(content, expected):
    reading = AFFILIATES.read(AFFILIATES.open(content.encode()), None, Settings(fiscal_year=2027))
    (record,) = sound_records(reading)
    assert [(each.fiscal_year, each.people) for each in record.capacities] == expected


def test_two_figures_for_one_year_are_an_error():
    table = AFFILIATES.open(b"Office,Capacity,FY27 Capacity\nAsh,5,6\n")
    (error,) = AFFILIATES.read(table, None, Settings(fiscal_year=2027)).errors
    assert (error.row, error.column) == (2, "FY27 Capacity")


def test_a_file_of_capacities_may_have_a_column_for_each_year():
    records = sound_records(CAPACITIES.read(CAPACITIES.open(b"Office,FY27,FY28\nAsh,5,6\n")))
    assert [(each.fiscal_year, each.people) for each in records] == [(2027, 5), (2028, 6)]
