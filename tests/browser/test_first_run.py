"""One person goes from the set-up link to an approved round, on a new installation."""

import re
from datetime import UTC, date, datetime

import pytest
from playwright.sync_api import expect

from tests.accounts.support import NEW_PASSWORD, link_in
from tests.browser.accessibility import violations
from tests.processes import environment, serving
from tests.support import ROOT

pytestmark = [pytest.mark.browser, pytest.mark.slow]
SHEETS = ROOT / "tests" / "files" / "sheets"
# The sheets give capacity for fiscal year 2027, and cases allocated in December 2026.
THE_DAY = date(2027, 1, 11)
# The browser does the counting, so that no step of the test can go uncounted. A tick is a click.
COUNT_CLICKS = """
addEventListener("click", () => countClick(), true);
addEventListener("change", ({ target }) => {
  if (target.matches("select, [type=file]")) countClick();
}, true);
"""


@pytest.fixture
def new_annie(tmp_path):
    env = environment(
        tmp_path / "data",
        DJANGO_SETTINGS_MODULE="tests.browser.shifted_settings",
        SHIFT_DAYS=str((THE_DAY - datetime.now(UTC).date()).days),
    )
    with serving("serve", env=env, log=tmp_path / "log") as running:
        yield running


class Newcomer:
    """Opens the set-up link and no other address, and presses only each page's main button."""

    def __init__(self, page, link):
        self.page, self.clicks, self.acts = page, [], 0
        page.expose_function("countClick", lambda: self.clicks.append(1))
        page.add_init_script(COUNT_CLICKS)
        page.goto(link)

    def go_on(self, name):
        button = self.page.locator("main .button.primary")
        expect(button).to_have_text(re.compile(name))
        self.look()
        button.click()
        self.acts += 1

    def look(self):
        assert not re.search("(a|another) supervisor|Supervisors|Nobody here", self.text)
        assert violations(self.page) == []

    @property
    def text(self):
        return self.page.inner_text("main")

    def bring_in(self, sheet, records):
        self.page.get_by_label("Drop in your sheet").set_input_files(SHEETS / sheet)
        self.go_on("Upload and continue")
        self.go_on("Confirm columns")
        self.go_on(f"Import {records}")


@pytest.mark.parametrize(
    ("sheet", "people", "tied"),
    [
        ("family-rows.csv", {"HB-2001": 3, "HB-2002": 4, "HB-2003": 7, "HB-2004": 1}, "HB-2003"),
        ("own-headers.csv", {"HB-1001": 2, "HB-1002": 2}, "HB-1002"),
    ],
)
def test_one_person_approves_a_round_within_twenty_clicks(
    new_annie, open_page, sheet, people, tied
):
    page = open_page(new_annie.url)
    user = Newcomer(page, link_in(new_annie.output))
    page.get_by_label("Your agency's name").fill("Harbour")
    page.get_by_label("Your name").fill("Test Officer")
    page.get_by_label("Email address").fill("officer@harbour.example")
    page.get_by_label("New password", exact=True).fill(NEW_PASSWORD)
    page.get_by_label("New password again").fill(NEW_PASSWORD)
    page.get_by_role("radio", name="Only me").check()
    user.go_on("Set up Annie")
    expect(page.locator(".page-head")).to_contain_text("January 2027")

    user.bring_in("offices-with-capacity.csv", "2 affiliates")
    expect(page.locator(".to-approve tbody tr")).to_have_text(
        [re.compile("Columbus.*2027.*45 people"), re.compile("NY-Buffalo.*2027.*60 people")]
    )
    user.go_on("Approve 2 figures")
    user.bring_in(sheet, f"{len(people)} cases")
    user.go_on("Start a round")
    user.go_on("Start and optimise")
    expect(page.locator("#status")).to_have_text("Optimised")
    user.go_on("Submit…")
    user.go_on("Submit for approval")
    user.go_on("Approve")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Approved")
    user.look()
    # Besides the buttons, there are the choice of "Only me" and the two files.
    assert len(user.clicks) == user.acts + 3 <= 20

    rows = page.get_by_role("region", name="Every case").locator("tbody tr").all()
    cells = [row.locator("th, td").all_inner_texts() for row in rows]
    assert {number: int(size) for number, size, *_ in cells} == people
    places = {number: final for number, _, _, final, _ in cells}
    assert places[tied] == "Columbus"
    assert set(places.values()) <= {"Columbus", "NY-Buffalo"}

    page.goto("/a/harbour/trail/")
    assert "self-approval from off to on" in user.text
    assert len(re.findall("Test Officer approved", user.text)) == 3

    with page.expect_popup() as opened:
        page.get_by_role("link", name="Help").click()
    expect(opened.value.locator(":target")).to_have_text("Find out what happened")
