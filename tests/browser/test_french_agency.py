"""A French-speaking agency, from its own spreadsheets to a board. All of its data is synthetic."""

import re
from datetime import timedelta
from random import Random

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from annie.affiliates.models import Service
from tests.browser.accessibility import violations
from tests.browser.acts import follow, press
from tests.browser.board import expect_at, lane, optimise, tile

pytestmark = [pytest.mark.browser, pytest.mark.slow]

TOWNS = ("Lille", "Rouen", "Nîmes")
# The chance of being in work at a year, in each town.
CHANCES = {"Soudeur": (0.85, 0.5, 0.1), "Couturière": (0.1, 0.3, 0.85), "Éleveur": (0.3, 0.5, 0.3)}
PERSON = "N° de dossier;Lien de parenté;Sexe;Date de naissance;Nationalité;Français;Métier"
OUTCOME = "En emploi à un an"
ARRIVALS = f"""{PERSON};Besoin de plain-pied
E1;Demandeur principal;Homme;21/03/1990;Érythrée;Non;Soudeur;Non
E2;Demandeur principal;Homme;22/04/1991;Érythrée;Non;Soudeur;Non
E3;Demandeur principal;Femme;23/05/1992;Érythrée;Oui;Soudeur;Non
S1;Demandeur principal;Homme;24/06/1988;Syrie;Oui;Soudeur;Oui
S2;Demandeur principal;Homme;25/07/1987;Syrie;Non;Soudeur;Non
S3;Demandeur principal;Femme;26/08/1993;Soudan;Non;Couturière;Non
"""


def history():
    random, rows = Random(0), [f"{PERSON};Ville d'accueil;Date d'arrivée;{OUTCOME}"]
    for n in range(720):
        trade, town = random.choice(list(CHANCES)), random.randrange(len(TOWNS))
        answer = "Oui" if random.random() < CHANCES[trade][town] else "Non"
        cells = [
            f"H{n}",
            "Demandeur principal",
            random.choice(["Homme", "Femme"]),
            f"{random.randint(13, 28)}/03/{random.randint(1975, 1999)}",
            random.choice(["Érythrée", "Syrie", "Soudan"]),
            random.choice(["Oui", "Non"]),
            trade,
            TOWNS[town],
            f"{timezone.localdate() - timedelta(days=400 + 2 * n):%d/%m/%Y}",
            answer if n % 40 else "A déménagé",
        ]
        rows.append(";".join(cells))
    return "\n".join(rows)


def look(page):
    assert violations(page) == []


def import_file(page, url, text, columns):
    page.goto(url)
    file = {"name": "dossiers.csv", "mimeType": "text/csv", "buffer": text.encode("cp1252")}
    page.get_by_label("File").set_input_files(file)
    press(page, "Upload and continue")
    for header, meaning in columns.items():
        page.get_by_label(header).select_option(label=meaning)
    look(page)
    press(page, "Confirm columns")
    expect(page.get_by_text("New field", exact=True)).to_be_visible()
    look(page)
    page.get_by_role("button", name=re.compile(r"Import \d+ cases")).click()
    expect(page.get_by_text("The file was imported.")).to_be_visible()


def choose_language_and_outcome(page, team):
    page.get_by_label("Host languages").fill("Français")
    look(page)
    press(page, "Save settings")
    expect(page.get_by_label("Host languages")).to_have_value("French")
    page.goto(team.url("cases:outcome_kinds"))
    follow(page, "Define an outcome")
    page.get_by_label("Was each adult").fill("in work")
    page.get_by_label("Days after arrival").fill("365")
    look(page)
    press(page, "Save")
    page.get_by_role("button", name="Choose this").click()
    expect(page.get_by_text("New scorers will learn “In work at a year”")).to_be_visible()
    look(page)


def train_and_activate(page):
    follow(page, "Scorers")
    follow(page, "Train a scorer")
    expect(page.get_by_label("French")).to_be_visible()
    expect(page.get_by_text("702 of 702 adults with an outcome, and 6 of 6")).to_be_visible()
    page.get_by_label("Métier").check()
    look(page)
    press(page, "Start training")
    verdict = page.get_by_role("heading", name="This scorer tells affiliates apart")
    expect(verdict).to_be_visible(timeout=180_000)
    expect(page.get_by_role("region", name="Métier")).to_contain_text("Couturière")
    weights = page.get_by_alt_text("What the scorer relies on")
    expect(weights).not_to_have_js_property("naturalWidth", 0)
    expect(page.locator("main")).not_to_contain_text(re.compile("90 days|English|leak"))
    look(page)
    follow(page, "Activate")
    press(page, "Activate")
    expect(page.get_by_text("New rounds now use Scorer 1.")).to_be_visible()
    look(page)


def add_support_and_quota(page, team, lille):
    follow(page, "Affiliates")
    follow(page, "Supports")
    follow(page, "Add a support")
    page.get_by_label("A case that needs").fill("un logement de plain-pied")
    page.get_by_label("The need is recorded in").select_option(label="Besoin de plain-pied")
    look(page)
    press(page, "Add, and say who offers it")
    for town in ("Rouen", "Nîmes"):
        page.get_by_role("group", name=town).get_by_label("Offered", exact=True).check()
    look(page)
    press(page, "Save")
    look(page)

    follow(page, "Counted services")
    follow(page, "Add a service")
    page.get_by_label("Name").fill("Érythréens")
    page.get_by_label("each person who meets a condition").check()
    page.get_by_label("Field", exact=True).select_option(label="Nationality")
    page.get_by_label("Counts when “Nationality” is").fill("Érythrée")
    look(page)
    press(page, "Add service")
    expect(page.get_by_role("rowheader", name="Érythréens")).to_be_visible()
    look(page)
    team.approve_capacity(lille, 2, Service.objects.get(name="Érythréens"))


def test_its_own_fields_and_outcome_decide_the_board(team, visit):
    lille, *_ = [team.affiliate(town, 20) for town in TOWNS]
    choose_language_and_outcome(visit(team.administrator, team.url("accounts:settings")), team)
    page = visit(team.supervisor, team.url("imports:list"))
    columns = {"Métier": "New field on members", OUTCOME: "In work at a year"}
    import_file(page, team.url("imports:upload", "history"), history(), columns)
    columns = {"Besoin de plain-pied": "New field on cases"}
    import_file(page, team.url("imports:upload", "arrivals"), ARRIVALS, columns)
    train_and_activate(page)

    follow(page, "Rounds")
    follow(page, "Start a round")
    page.locator("[data-check-all]").check()
    # The year's plan depends on today's date, and would blur what moves each family.
    page.locator("summary", has_text="Rules").click()
    page.get_by_label("Plan for the rest of the year").uncheck()
    look(page)
    press(page, "Start and optimise")
    for welder in ("E1", "E2", "E3", "S1", "S2"):
        expect_at(page, welder, "Lille")
    expect_at(page, "S3", "Nîmes")

    board = page.url
    add_support_and_quota(page, team, lille)
    page.goto(board)
    look(page)
    optimise(page)
    expect_at(page, "S1", "Rouen")
    expect_at(page, "S2", "Lille")
    eritreans = re.compile(r"^Case E\d$")
    expect(lane(page, "Lille").get_by_text(eritreans)).to_have_count(2)
    expect(lane(page, "Rouen").get_by_text(eritreans)).to_have_count(1)
    expect(lane(page, "Lille")).to_contain_text("Érythréens")
    look(page)

    lane(page, "Rouen").locator("[data-case]", has_text="Case E").locator(".face").click()
    expect(page.locator(".ranking tbody", has_text="Lille")).to_contain_text("Érythréens")
    look(page)
    page.keyboard.press("Escape")
    tile(page, "S1").locator(".face").click()
    expect(page.locator(".ranking tbody", has_text="Lille")).to_contain_text("plain-pied")
    page.get_by_text("Each adult's chance").click()
    page.get_by_label("Predicted chances at").select_option(label="Lille")
    reason = "especially suited to people whose “Métier” is “Soudeur”"
    expect(page.locator(".explanation")).to_contain_text(reason)
    look(page)
    follow(page, "See every affiliate")
    expect(page.locator(".explanation")).to_contain_text(reason)
    expect(page.locator(".explanation")).to_contain_text("a year")
    look(page)
