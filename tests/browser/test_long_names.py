import pytest
from playwright.sync_api import expect

from tests.browser.board import hold_over, lane

pytestmark = [pytest.mark.browser, pytest.mark.slow]

NAMES = (
    "Lutheran Immigration and Refugee Service, North Office",
    "Lutheran Immigration and Refugee Service, South Office",
    "جمعية النور لإعادة توطين اللاجئين ودعم الأسر (فرع 2)",
    "W" * 150,
    "Elm",
)
# Those whose text passes the edge of the window, or of a box that hides what overflows.
CUT = """elements => elements.filter(element => {
  const range = document.createRange();
  range.selectNodeContents(element);
  const text = range.getBoundingClientRect();
  for (let box = element; box; box = box.parentElement) {
    if (box.parentElement && getComputedStyle(box).overflowX === "visible") continue;
    const { left, right } = box.getBoundingClientRect();
    if (text.left < left - 1 || text.right > right + 1) return true;
  }
}).map(element => element.textContent)"""


@pytest.fixture
def table(team, table_of):
    places = [team.affiliate(name, 5) for name in NAMES]
    return table_of([team.outline(1, dict.fromkeys(places, 0.5), "A")])


def test_no_name_is_cut_on_a_desk_a_tablet_or_a_phone(table, visit):
    page = visit(table.team.officer, table.url)
    for width in (1366, 820, 375):
        page.set_viewport_size({"width": width, "height": 800})
        names = page.locator(".lane h2 a, .index nav a > :first-child").filter(visible=True)
        assert names.count() >= len(NAMES)
        assert names.evaluate_all(CUT) == []
    page.locator(".tile .face").click()
    expect(page.locator(".ranking tbody th")).to_have_count(len(NAMES))
    assert page.locator(".ranking tbody th, .ranking button").evaluate_all(CUT) == []


def test_no_target_moves_when_a_drag_begins(table, visit):
    page = visit(table.team.officer, table.url)
    targets, boxes = page.locator("[data-drop]"), "all => all.map(each => each.offsetHeight)"
    at_rest = targets.evaluate_all(boxes)
    hold_over(page, "A", lane(page, "Elm"))
    expect(lane(page, "Elm").locator(".preview")).not_to_be_empty()
    assert targets.evaluate_all(boxes) == at_rest
