import pytest

from annie.cases.models import Case, Member
from annie.cases.services.intake import save_cases
from annie.records.cases import CaseRecord, Language, MemberRecord

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_an_agency_sets_french_and_records_who_speaks_it(team, visit):
    person = MemberRecord(1, "PA", age=30, english=False, languages=(Language("Dari"),))
    [case] = save_cases(actor=team.officer, records=[CaseRecord("A", (person,))])
    page = visit(team.administrator, team.url("accounts:settings"))
    page.get_by_label("Host languages").fill("Français")
    page.get_by_role("button", name="Save settings").click()
    page.get_by_text("The settings are saved.").wait_for()
    assert page.get_by_label("Host languages").input_value() == "French"

    for answer, learner_ages in (("Yes", []), ("No", [30]), ("Yes", []), ("Not recorded", [30])):
        page = visit(team.officer, team.url("cases:edit", case.pk))
        assert page.get_by_label("Speaks English").count() == 0
        page.get_by_label("Speaks French").select_option(label=answer)
        page.get_by_role("button", name="Save").click()
        page.wait_for_url(f"**{team.url('cases:detail', case.pk)}")
        assert Case.objects.get().learner_ages == learner_ages
    member = Member.objects.get()
    assert (member.english, [each["name"] for each in member.languages]) == (False, ["Dari"])
