from annie.accounts.models import Notification
from annie.accounts.services.members import remove_member
from annie.tenancy.models import Membership


def test_a_submitter_who_has_left_is_not_told_of_the_decision(week, team):
    week.submit()
    leaver = Membership.objects.get(user=team.officer.user)
    remove_member(actor=team.administrator, membership=leaver)
    week.approve()
    assert not Notification.objects.filter(user=team.officer.user).exists()
