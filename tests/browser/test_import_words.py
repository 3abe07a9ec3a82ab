import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.browser.acts import follow, press
from tests.imports.importing import previewed

pytestmark = [pytest.mark.browser, pytest.mark.slow]

FILE = """Case,Seq,Relationship,Sex,DOB,Nationality,Language
A,1,PA,H,1980-01-01,Congo,Zarma
A,2,Mother,F,1950-01-01,Congo,"Zarma, French"
"""
ANSWERS = {
    "Mother (Relationship": "Other relative",
    "H (Gender)": "Male",
    "Congo (Country)": "DR Congo",
    "Zarma (Language)": "Keep as written",
}


def test_an_officer_says_what_words_mean_and_changes_one_later(team, visit):
    page = visit(team.officer, team.url("imports:detail", previewed(team, "arrivals", FILE).pk))
    expect(page.get_by_text("4 words need an answer")).to_be_visible()
    assert violations(page) == []
    for word, meaning in ANSWERS.items():
        page.get_by_label(word).select_option(label=meaning)
    press(page, "Continue")
    expect(page.get_by_text("Ready to import")).to_be_visible()
    page.goto(team.url("imports:list"))
    follow(page, "Remembered words")
    page.get_by_label("h (Gender)").select_option(label="Female")
    press(page, "Save")
    expect(page.get_by_text("Annie will read your next files this way")).to_be_visible()
    expect(page.get_by_label("h (Gender)")).to_have_value("F")
    assert violations(page) == []
