import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.accounts.models import Notification
from annie.accounts.services.agencies import change_settings
from annie.accounts.services.notification_emails import email_notifications
from annie.cases.selectors import access_log
from annie.cases.services.constraints import set_tie
from annie.cases.services.transferring import transfer_case
from annie.referrals.models import Question
from annie.referrals.services.questions import ask_question
from tests.api.support import Api
from tests.cases.families import adult, family, placed, timeline
from tests.factories import signed_in
from tests.referrals.referring import decline, referral_of, staff_of


def test_the_sheet_is_in_words_and_has_names_only_while_they_are_kept(team, staff, alder):
    change_settings(actor=team.administrator, keeps_names=True)
    team.agency.refresh_from_db()
    member = adult(sex="F", nationality="IRQ", full_name="Test Person")
    url = team.url("referrals:sheet", placed(team, alder, family(team, member)).pk)
    text = signed_in(staff).get(url).text
    assert all(word in text for word in ("Test Person", "Principal applicant", "Female", "Iraq"))
    change_settings(actor=team.administrator, keeps_names=False)
    assert "Test Person" not in signed_in(staff).get(url).text


def test_their_reads_are_in_the_access_log(team, staff, alder):
    case = placed(team, alder)
    for _ in range(2):
        signed_in(staff).get(team.url("referrals:family", case.pk))
    Api(staff).get(f"families/{case.pk}/sheet/")
    log = access_log(case).values_list("actor_id", "role", "channel")
    assert list(log) == [(staff.user.pk, "affiliate", channel) for channel in ("api", "page")]


def test_a_question_is_answered_and_stays_with_the_affiliate_that_asked(
    team, staff, alder, birch, settings, mailoutbox
):
    case, browser = placed(team, alder), signed_in(staff)
    url = team.url("referrals:family", case.pk)
    browser.post(team.url("referrals:ask", case.pk), {"text": "Any <b>stairs</b>?"})
    reply = team.url("referrals:reply", Question.objects.get().pk)
    signed_in(team.officer).post(reply, {"text": "Ground floor only"})
    assert "Ground floor only" in browser.get(url).text
    assert "&lt;b&gt;stairs" in browser.get(url).text
    assert timeline(team, case)[-1] == "answered a question about this case from Alder"

    settings.SENDS_EMAIL = True
    email_notifications()
    sent = " ".join(mail.subject + mail.body for mail in mailoutbox)
    assert "An answer waits for you." in sent
    assert not any(word in sent for word in (case.number, "stairs", "Ground"))

    transfer_case(actor=team.officer, case=case, to=birch, note="Closer")
    both = staff_of(team, alder, birch, name="both")
    assert "stairs" not in signed_in(both).get(url).text


def test_an_officer_records_an_answer(team, staff, alder):
    case = placed(team, alder)
    referral, browser = referral_of(case), signed_in(team.officer)
    url = team.url("referrals:decline", referral.pk)
    assert "Choose a reason" in browser.post(url).text
    browser.post(url, {"reason": "staffing"})
    referral.refresh_from_db()
    assert (referral.state, referral.recorded_by_agency) == ("declined", True)
    assert Notification.objects.filter(user=staff.user, text__contains="A change").exists()
    late = signed_in(staff).post(team.url("referrals:accept", referral.pk), follow=True)
    assert (late.status_code, "has been declined" in late.text) == (200, True)


@pytest.mark.slow
@pytest.mark.parametrize("page", ["families", "family", "sheet", "list", "api"])
def test_the_number_of_queries_does_not_grow(team, staff, page):
    place = team.affiliate("Cedar", 100)
    reader = staff_of(team, place, name="reader")
    client = signed_in(team.officer if page == "list" else reader)
    client = Api(reader).client if page == "api" else client
    counts = []
    for size in (1, 3):
        for _ in range(size):
            case, tied = placed(team, place, size=size), placed(team, place)
            set_tie(actor=team.officer, case=tied, affiliate=place)
            decline(reader, tied)
        for _ in range(size):
            ask_question(actor=reader, case=case, text="When?")
        arguments = [case.pk] * (page in ("family", "sheet"))
        url = "/api/v1/referrals/" if page == "api" else team.url(f"referrals:{page}", *arguments)
        client.get(url)  # The first look is logged.
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]
