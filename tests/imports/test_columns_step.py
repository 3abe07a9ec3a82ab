"""What the columns step shows, and what it remembers."""

from annie.api.serializers.imports import import_detail
from tests.factories import signed_in
from tests.imports.importing import previewed, upload_of, uploaded

CONTENT = "Family ID,Bus,From where,Country of asylum\nA1,7,Syria,Jordan\n"


def page(team, import_):
    return signed_in(team.officer).get(team.url("imports:columns", import_.pk)).text


def test_guesses_come_first_with_their_reason_and_then_what_is_left_out(team):
    text = page(team, uploaded(team, "arrivals", CONTENT))
    assert all(count in text for count in ("1 guessed", "2 left out", "1 recognised"))
    order = ["From where", "Its values are countries.", ">Bus<", "Country of asylum", "Family ID"]
    assert sorted(order, key=text.index) == order


def test_a_confirmed_guess_is_remembered_and_is_a_guess_no_more(team):
    previewed(team, "arrivals", CONTENT)
    header = upload_of(uploaded(team, "arrivals", CONTENT)).survey["headers"][2]
    assert (header["guess"], header["doubt"]) == ("nationality", "")


def test_a_required_column_that_was_not_found_is_asked_for_at_once(team):
    assert "holds “Case Number”" in page(team, uploaded(team, "arrivals", "Tag,Sex\nA1,F\n"))


def test_the_api_keeps_a_guess_apart_from_what_is_recognised(team):
    headers = import_detail(uploaded(team, "arrivals", CONTENT))["file"]["headers"]
    assert [each["column"] for each in headers] == ["case", None, None, None]
    assert [each["guess"] for each in headers] == [None, None, "nationality", None]
