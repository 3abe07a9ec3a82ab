from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from annie.files.tables import write_xlsx
from annie.imports.models import Upload
from tests.browser.accessibility import violations
from tests.browser.acts import follow, press
from tests.browser.board import expect_at

pytestmark = pytest.mark.browser

AFFILIATES = [["Port Alder", "Kiswahili"], ["Elmfield", "Arabic"]]
CAPACITIES = "Our approved figures\n\nAffiliate;Capacity\nport alder ;20\nElmfield;10\n"
ARRIVALS = """File No,Seq,Case Pool,Relat Code,Nationality Code,DOB,Affiliate,Language
00412,1,Free,PA,CG,3/4/1984,,Swahili
00412,2,Free,DA,CG,5/6/2018,,Swahili
412,1,Geo,PA,SY,7/8/1990,Elmfeld,Arabic
"""


def upload(page, kind, name, content):
    follow(page, "Imports")
    follow(page, f"Import {kind}")
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_label("File").set_input_files(file)
    press(page, "Upload and continue")
    expect(page.get_by_role("heading", name="Confirm the columns")).to_be_visible()


def commit(page, button):
    press(page, button)
    expect(page.get_by_text("The file was imported.")).to_be_visible()


@pytest.mark.slow
def test_an_empty_agency_goes_from_its_own_files_to_a_recorded_outcome(team, visit):
    page = visit(team.officer, team.url("imports:list"))
    expect(page.get_by_text("Start with your affiliates")).to_be_visible()
    upload(page, "affiliates", "offices.xlsx", write_xlsx(["Office", "Languages"], AFFILIATES))
    press(page, "Confirm columns")
    commit(page, "Import 2 affiliates")

    upload(page, "capacities", "figures.csv", CAPACITIES.encode("utf-16"))
    press(page, "Confirm columns")
    commit(page, "Import 2 capacities")
    expect(page.get_by_text("only once they are approved")).to_be_visible()
    supervisor = visit(team.supervisor, team.url("affiliates:requests"))
    supervisor.get_by_label("Select all requests").check()
    press(supervisor, "Approve selected")
    expect(supervisor.get_by_text("No request is waiting")).to_be_visible()

    upload(page, "arrivals", "week.csv", ARRIVALS.encode())
    page.get_by_label("File No").select_option(label="Case Number")
    assert violations(page) == []
    press(page, "Confirm columns")
    page.get_by_label("Month/day/year").check()
    page.get_by_label("FIPS 10-4 codes").check()
    assert violations(page) == []
    press(page, "Continue")
    expect(page.get_by_text("This file cannot be imported yet")).to_be_visible()
    assert violations(page) == []
    page.get_by_label("“Elmfeld”").select_option(label="Elmfield")
    press(page, "Save spellings and check again")
    commit(page, "Import 2 cases")
    assert violations(page) == []
    assert not Upload.objects.exists()

    follow(page, "Rounds")
    follow(page, "Start a round")
    page.locator("[data-check-all]").check()
    press(page, "Start and optimise")
    expect_at(page, "00412", "Port Alder")
    expect_at(page, "412", "Elmfield")
    expect(page.locator("#notices")).to_contain_text("no scores, so Annie places by needs")
    follow(page, "Submit…")
    press(page, "Submit for approval")
    expect(page.get_by_text("Submitted for approval.")).to_be_visible()
    supervisor.goto(page.url)
    press(supervisor, "Approve")
    expect(supervisor.get_by_role("button", name="Approve", exact=True)).to_have_count(0)

    follow(page, "Cases")
    follow(page, "00412")
    case_url = page.url
    follow(page, "Record arrival")
    page.get_by_label("Arrival date").fill((timezone.localdate() - timedelta(95)).isoformat())
    press(page, "Record arrival")
    follow(page, "Cases")
    follow(page, "Outcomes due")
    page.get_by_label("Employed", exact=True).check()
    press(page, "Save outcomes")
    expect(page.get_by_text("No outcome is due")).to_be_visible()

    page.goto(case_url)
    expect(page.locator(".timeline li")).to_contain_text(
        [
            "recorded outcomes",
            "arriv",
            "Harbour supervisor approved",
            "submitted",
            "imported this case",
        ]
    )
