import re

import pytest
from playwright.sync_api import expect

from annie.cases.models import Case
from annie.files.layouts import EXPORT_HEADER, export_rows
from annie.files.tables import write_xlsx
from annie.scoring.scores import member_scores
from annie.scoring.selectors import active_scorer
from estimation import PLOTS
from tests.browser.accessibility import violations
from tests.browser.acts import follow, press
from tests.browser.board import expect_at, tile
from tests.scoring.histories import two_towns

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_an_agency_goes_from_its_history_to_a_board_that_uses_its_scores(team, rival, visit):
    team.affiliate("Ashby")
    good = team.affiliate("Goodwork", 10)
    history = write_xlsx(EXPORT_HEADER, export_rows(two_towns("Goodwork", "Ashby", adults=200)))
    page = visit(team.officer, team.url("scoring:list"))
    follow(page, "Import history")
    file = {"name": "past.xlsx", "mimeType": "application/octet-stream", "buffer": history}
    page.get_by_label("File").set_input_files(file)
    press(page, "Upload and continue")
    press(page, "Confirm columns")
    page.get_by_role("button", name=re.compile(r"Import \d+ cases")).click()
    expect(page.get_by_text("The file was imported.")).to_be_visible()

    follow(page, "Scorers")
    follow(page, "Train a scorer")
    page.get_by_label("Region of origin").check()
    press(page, "Start training")
    expect(page.get_by_role("progressbar")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_have_count(0, timeout=120_000)
    verdict = page.get_by_role("heading", name="This scorer tells affiliates apart")
    expect(verdict).to_be_visible()
    expect(page.get_by_role("region", name="Models").locator("tbody tr")).to_have_count(6)
    expect(page.locator("img.plot")).to_have_count(len(PLOTS))
    for plot in page.locator("img.plot").all():
        plot.scroll_into_view_if_needed()
        expect(plot).not_to_have_js_property("naturalWidth", 0)
    assert violations(page) == []
    expect(page.get_by_role("link", name="Activate")).to_have_count(0)

    supervisor = visit(team.supervisor, page.url)
    follow(supervisor, "Activate")
    press(supervisor, "Activate")
    expect(supervisor.get_by_text("New rounds now use Scorer 1.")).to_be_visible()
    expect(
        visit(rival.officer, rival.url("scoring:list")).get_by_text("No scorer yet")
    ).to_be_visible()

    case = team.family("F1", size=2)
    follow(page, "Rounds")
    follow(page, "Start a round")
    page.locator("[data-check-all]").check()
    press(page, "Start and optimise")
    expect_at(page, "F1", "Goodwork")
    [chance] = member_scores(active_scorer(), Case.objects.all(), [good])[case.pk][str(good.pk)]
    assert chance > 0.5
    expect(tile(page, "F1")).to_contain_text(f"{chance:.2f}")
    tile(page, "F1").locator(".face").click()
    page.get_by_text("Each adult's chance of work").click()
    explanation = page.locator(".explanation")
    expect(explanation).to_contain_text("found work more often here")
    page.get_by_label("Predicted chances at").select_option(label="Ashby")
    expect(explanation).to_contain_text("found work less often here")
    assert violations(page) == []
