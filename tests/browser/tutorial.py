"""The steps of docs/tutorial.md, done through the pages of a new installation.

`test_tutorial.py` runs them as a test, and `make screenshot` runs them to remake the pictures.
"""

import re
from datetime import datetime
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.accounts.support import NEW_PASSWORD, link_in
from tests.browser.board import expect_at, tile

TIME_ZONE = "America/Detroit"
DESK = {"viewport": {"width": 1100, "height": 720}, "timezone_id": TIME_ZONE}
PHONE = {"viewport": {"width": 390, "height": 720}, "timezone_id": TIME_ZONE}
FAMILY, WISH = "DEMO-101", "Birch Harbor"


class Reader:
    """Someone at one window. `used` gathers the words on all that they press, fill in or read."""

    def __init__(self, page, picture, used):
        self.page, self.picture, self.used = page, picture, used

    def find(self, role, name, within="main"):
        # Some buttons end in words that only a screen reader says.
        self.used.add(name)
        starts = re.compile(rf"^\s*{re.escape(name)}($| ?:| [A-Z])")
        return self.page.locator(within).get_by_role(role, name=starts).first

    def press(self, name, within="main"):
        self.find("button", name, within).click()

    def follow(self, name, within="main"):
        self.find("link", name, within).click()

    def go_to(self, section):
        self.follow(section, within="header.top")
        expect(self.page.locator("header.top [aria-current=page]")).to_have_text(section)

    def field(self, label, within=None):
        self.used.add(label)
        starts = re.compile(rf"^\s*{re.escape(label)}")
        return (within or self.page).get_by_label(starts).first

    def read(self, words):
        self.used.add(words)
        expect(self.page.locator("main").get_by_text(words).first).to_be_visible()

    def more(self, name):
        self.used.add("More")
        self.page.locator("main summary", has_text="More").click()
        self.follow(name)

    def open_family(self, section):
        self.go_to(section)
        self.used.add(FAMILY)
        self.page.get_by_role("link", name=FAMILY).first.click()
        expect(self.page.get_by_role("heading", level=1)).to_contain_text(FAMILY)

    def choose_password(self, name):
        self.field("Your name").fill(name)
        self.field("New password").fill(NEW_PASSWORD)
        self.field("New password again").fill(NEW_PASSWORD)

    def upload(self, sheet):
        """Download the sheet from the manual, as the reader does, and give it to Annie."""
        manual = self.page.context.new_page()
        manual.goto("/manual/tutorial/")
        with manual.expect_download() as download:
            manual.get_by_role("link", name=sheet).click()
        file = {"name": sheet, "mimeType": "text/csv", "buffer": download.value.path().read_bytes()}
        manual.close()
        self.page.get_by_label("Drop in your sheet").set_input_files(file)

    def show(self, name, *selectors):
        """Picture the part of the page that holds all of these."""
        self.page.wait_for_load_state()
        parts = [self.page.locator(each).first for each in selectors]
        for part in parts:
            expect(part).to_be_visible()
        self.picture(name, self.page, parts)


def follow_tutorial(server, open_page, picture):
    """Return the words that were used. `picture(name, page, parts)` is called for each picture."""
    used = set()
    officer = Reader(open_page(server.url, **DESK), picture, used)
    staff = Reader(open_page(server.url, **PHONE), picture, used)
    set_up(officer, link_in(server.output))
    bring_in_affiliates(officer)
    bring_in_families(officer)
    record_wishes(officer)
    place(officer)
    approve(officer)
    answer(staff, invite(officer))
    explain(officer)
    book_travel(officer)
    settle(staff)
    see_the_outcome(officer)
    return used


def set_up(officer, link):
    officer.page.goto(link)
    officer.field("Your agency's name").fill("Practice Agency")
    officer.field("Email address").fill("officer@practice.example")
    officer.choose_password("Practice Officer")
    officer.field("Only me").check()
    officer.press("Set up Annie")
    officer.read("Getting started")
    officer.show("today", "main section.card")


def bring_in_affiliates(officer):
    officer.upload("synthetic-affiliates.csv")
    officer.press("Upload and continue")
    officer.read("Confirm the columns")
    officer.show("columns", "main form:has-text('Confirm the columns')")
    officer.press("Confirm columns")
    officer.press("Import 3 affiliates")
    officer.press("Approve 3 figures")


def bring_in_families(officer):
    officer.read("Drop in your sheet of")
    officer.upload("synthetic-families.csv")
    officer.press("Upload and continue")
    officer.press("Confirm columns")
    expect(officer.find("button", "Import 6 cases")).to_be_visible()
    officer.show("preview", "main .stats", "main table")
    officer.press("Import 6 cases")
    officer.read("The file was imported.")


def record_wishes(officer):
    officer.open_family("Cases")
    officer.more("Record wishes")
    officer.page.get_by_label("Place in row 1").fill(WISH)
    officer.page.get_by_label("Place in row 2").fill("Alder Falls")
    officer.show("wishes", "main form.card")
    officer.press("Save wishes")
    officer.read("The wishes are saved.")


def place(officer):
    officer.go_to("Today")
    officer.follow("Start a round")
    officer.press("Start and optimise")
    expect(officer.page.locator("#status")).to_have_text("Optimised")
    expect_at(officer.page, FAMILY, WISH)
    officer.read("1st choice")
    officer.show("round", "main h1", "main .index", "main .lane >> nth=-1")
    tile(officer.page, FAMILY).locator(".face").click()
    officer.read("Why here?")
    officer.read("first choice")
    officer.show("why-here", "#drawer-title", "#drawer table")
    officer.page.keyboard.press("Escape")


def approve(officer):
    officer.follow("Submit…")
    officer.press("Submit for approval")
    expect(officer.find("button", "Approve")).to_be_visible()
    officer.show("approve", "main .page-head", "main form:has-text('Your decision')")
    officer.press("Approve")
    expect(officer.page.get_by_role("heading", level=1)).to_contain_text("Approved")
    expect(officer.find("link", "Excel")).to_be_visible()


def invite(officer):
    officer.go_to("Settings")
    officer.follow("Members")
    officer.follow("Invite someone")
    officer.field("Email address").fill("staff@practice.example")
    officer.field("Affiliate staff").check()
    officer.field(WISH).check()
    officer.press("Invite")
    expect(officer.find("button", "Copy the link")).to_be_visible()
    return officer.page.get_by_label("Link for").input_value()


def answer(staff, link):
    staff.page.goto(link)
    staff.choose_password("Practice Caseworker")
    staff.press("Join")
    staff.read("for your answer")
    staff.open_family("Families")
    staff.show("referral", "main .page-head", "main section.card:has(h2:text('The family'))")
    staff.press("Accept")
    staff.read("Accepted")


def explain(officer):
    officer.open_family("Cases")
    officer.more("Page for the family")
    expect(officer.find("button", "Print")).to_be_visible()
    officer.show("family-page", ".family-page")


def book_travel(officer):
    officer.open_family("Cases")
    officer.follow("Set travel date")
    officer.field("Travel date").fill(datetime.now(ZoneInfo(TIME_ZONE)).date().isoformat())
    officer.field("Flight").fill("XX123")
    officer.field("Arrival airport").fill("DTW")
    officer.field("Landing time").fill("14:35")
    officer.press("Set travel date")
    officer.read("XX123")


def settle(staff):
    staff.go_to("Today")
    staff.read("XX123")
    staff.show("landing", "main section.card:has-text('Landing this week')")
    staff.open_family("Families")
    staff.follow("Record the arrival")
    staff.press("Record the arrival")
    staff.read("The family arrived on")
    for left in (6, 5):
        staff.press("Done")
        staff.read(f"{left} of 7 to do")
    staff.show("tasks", "#tasks header", "#tasks li >> nth=2")
    staff.follow("Record outcomes")
    staff.read("Was each adult")
    first, second = staff.page.get_by_role("radiogroup").all()
    staff.field("Employed", within=first).check()
    staff.field("Not employed", within=second).check()
    staff.press("Save")
    staff.read("Saved outcomes")


def see_the_outcome(officer):
    officer.open_family("Cases")
    officer.read("Outcome recorded")
    officer.show("settled", "main .crumb", "main form:has-text('Save outcomes')")
