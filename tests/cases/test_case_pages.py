from dataclasses import replace
from datetime import timedelta
from html.parser import HTMLParser
from unittest import mock

import pytest
from django.utils import timezone

from annie.audit import descriptions
from annie.audit.selectors import entries
from annie.cases.conversion import records_of
from annie.cases.models import Case
from annie.cases.selectors import access_log
from annie.cases.services import constraints
from annie.cases.services.notes import record_view
from annie.cases.services.outcomes import record_outcomes
from annie.records.cases import Condition, Language
from tests.cases.families import adult, arrived, child, day, family, fresh, placed, timeline
from tests.factories import signed_in

PARENT = adult(
    sex="F",
    nationality="SYR",
    english=False,
    education="Secondary",
    languages=(Language("Arabic", True, "Good", "Some", "None"), Language("French")),
    conditions=(Condition("Asthma", "Ongoing"),),
)


class Filled(HTMLParser):
    """What a browser would post from the page as it stands."""

    def __init__(self, response):
        super().__init__()
        self.data, self._select = {}, None
        self.feed(response.text)
        self.data = {name: value for name, value in self.data.items() if "__prefix__" not in name}

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "select":
            self._select = attrs["name"]
        elif (
            tag == "option"
            and self._select
            and ("selected" in attrs or self._select not in self.data)
        ):
            self.data[self._select] = attrs["value"]
        elif tag == "input" and attrs.get("type") != "checkbox":
            self.data[attrs["name"]] = attrs.get("value") or ""
        elif "checked" in attrs:
            self.data[attrs["name"]] = "on"


@pytest.fixture
def officer(team):
    return signed_in(team.officer)


def record_of(case):
    return records_of(Case.objects.filter(pk=case.pk))[case.pk]


def test_saving_the_form_untouched_changes_nothing(team, officer):
    office = team.affiliate("Alder", 5)
    case = family(team, PARENT, adult("MO", 70), child(english=True), free=False, affiliate="Alder")
    arrived(team, office, case)
    record_outcomes(actor=team.officer, outcomes={case.members.first().pk: True})
    before, url = (record_of(case), fresh(case).revision), team.url("cases:edit", case.pk)
    assert officer.post(url, Filled(officer.get(url)).data).status_code == 302
    assert (record_of(case), fresh(case).revision) == before


def test_members_and_their_languages_are_changed_and_removed(team, officer):
    case = family(team, PARENT, child())
    url = team.url("cases:edit", case.pk)
    edits = {
        "members-1-DELETE": "on",
        "members-0-languages-0-DELETE": "on",
        "members-0-languages-1-name": "kiswahili",
    }
    officer.post(url, Filled(officer.get(url)).data | edits)
    assert record_of(case).members == (replace(PARENT, seq=1, languages=(Language("Swahili"),)),)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edit", "complaint"),
    [
        ({"revision": "0"}, "Someone else has just changed"),
        ({"members-1-relationship": "PA"}, "two principal applicants"),
        ({"members-1-birth_date": "2999-01-01"}, "in the future"),
        ({"members-0-languages-0-name": ""}, "This field is required"),
        ({"members-0-DELETE": "on", "members-1-DELETE": "on"}, "at least one member"),
        ({"members-0-languages-TOTAL_FORMS": "x"}, "Nothing was saved"),
        ({"members-INITIAL_FORMS": "9", "members-TOTAL_FORMS": "9"}, "Nothing was saved"),
    ],
)
def test_a_bad_edit_saves_nothing_and_keeps_the_typing(team, officer, edit, complaint):
    case = family(team, PARENT, child())
    url = team.url("cases:edit", case.pk)
    response = officer.post(url, Filled(officer.get(url)).data | edit | {"pool": "Typed"})
    assert complaint in response.text
    assert Filled(response).data["pool"] == "Typed"
    assert fresh(case).revision == case.revision


def test_a_new_case_can_be_tied_and_never_overwrites_one_with_its_number(team, officer):
    office, url = team.affiliate("Alder"), team.url("cases:add")
    data = Filled(officer.get(url)).data | {"number": "00412", "affiliate": office.pk}
    officer.post(url, data)
    case = Case.objects.get()
    assert (case.number, case.tied_to, case.pool, case.size) == ("00412", office, "Tied", 1)
    assert list(officer.post(url, data).context["form"].errors) == ["number"]


def test_a_look_is_logged_once_a_half_hour_and_kept_off_the_timeline(team, officer):
    case = family(team)
    told = timeline(team, case)
    for route in ("cases:detail", "cases:edit", "cases:detail"):
        officer.get(team.url(route, case.pk))
    record_view(actor=team.supervisor, case=case)
    assert access_log(case).count() == 2
    with mock.patch.object(timezone, "now", return_value=timezone.now() + timedelta(minutes=31)):
        record_view(actor=team.officer, case=case)
    log = signed_in(team.supervisor).get(team.url("cases:access", case.pk)).text
    assert log.count("Harbour officer</strong> opened the personal detail") == 2
    assert timeline(team, case) == told


def test_a_note_stays_text_and_is_kept_from_auditors(team, officer):
    case = family(team, number="7")
    page = officer.post(team.url("cases:note", case.pk), {"note": "<b>Hi {0}</b>"}, follow=True)
    assert "&lt;b&gt;Hi {0}" in page.text
    [line] = descriptions.describe_entries(team.auditor, entries().filter(action="case.noted"))
    assert (line.html, line.note) == ("wrote a note on case 7", "")


def test_an_exclusion_made_after_placement_warns_and_moves_nobody(team, officer):
    office = team.affiliate("Alder", 5)
    case = placed(team, office)
    data = {"affiliate": office.pk, "cause": "safety"}
    page = officer.post(team.url("cases:exclude", case.pk), data, follow=True)
    assert "Check its place at Alder" in page.text
    assert fresh(case).affiliate == office


def test_a_supervisor_accepts_an_overfill_on_the_transfer_page(team):
    case, small = placed(team, team.affiliate("Alder", 5), size=3), team.affiliate("Birch", 2)
    client, url = signed_in(team.supervisor), team.url("cases:transfer", case.pk)
    data = {"to": small.pk, "reason": "Housing", "revision": case.revision}
    refused = client.post(url, data)
    assert "A supervisor must accept this" in refused.text
    [obstacle] = refused.context["fits"][0].obstacles
    client.post(url, {**data, f"accepted-{small.pk}": obstacle.message})
    assert fresh(case).affiliate == small


@pytest.mark.slow
def test_every_step_of_a_life_raises_the_revision_and_reads_on_one_timeline(team, officer):
    alder, birch = team.affiliate("Alder", 5), team.affiliate("Birch", 5)
    case, other = placed(team, alder), family(team, number="B-2")
    constraints.exclude_affiliate(actor=team.officer, case=case, affiliate=birch, cause="wish")
    today, earlier = (f"{each.day} {each:%b %Y}" for each in (day(), day(-1)))
    steps = [
        (("lift", case.pk, birch.pk), {}, "let this case go to Birch again"),
        (("tie", case.pk), {"affiliate": alder.pk}, "tied this case to Alder"),
        (("tie", case.pk), {}, "made this case a free case"),
        (("link", case.pk), {"other": "b-2"}, "cross-referenced this case with case B-2"),
        (
            ("unlink", case.pk, other.pk),
            {},
            "removed the cross-reference of this case with case B-2",
        ),
        (("act", "travel"), {"day": day()}, f"set the travel date of this case to {today}"),
        (("act", "travel"), {}, "removed the travel date of this case"),
        (("act", "cancel"), {}, "cancelled this case"),
        (("act", "rebook"), {"to_former": "yes"}, "rebooked this case at Alder"),
        (("act", "arrive"), {"day": day()}, f"recorded that this case arrived on {today}"),
        (
            ("correct_arrival", case.pk),
            {"day": day(-1)},
            f"corrected the arrival of this case from {today} to {earlier}",
        ),
        (("act", "close"), {}, "closed this case"),
        (("act", "reopen"), {}, "reopened this case"),
    ]
    for (route, *arguments), data, sentence in steps:
        revision = fresh(case).revision
        always = {"case": case.pk, "confirmed": "1", "note": "Why", "revision": revision}
        page = officer.post(team.url(f"cases:{route}", *arguments), always | data, follow=True)
        assert page.context["lines"][0].text == sentence
        assert fresh(case).revision > revision
    assert not any(
        "#" in line.text for line in descriptions.describe_entries(team.auditor, entries())
    )
