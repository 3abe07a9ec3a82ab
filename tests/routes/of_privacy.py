from datetime import timedelta

from django.utils import timezone

from annie.accounts.services.members import remove_member
from annie.privacy.models import Archive
from annie.tenancy.models import Membership
from tests.factories import make_member
from tests.routes.table import ADMINISTRATORS, PERSONAL, SUPERVISORS, Route

ROUTES = [
    Route("privacy:overview", SUPERVISORS),
    Route("privacy:retention", SUPERVISORS, query="?years=5"),
    Route("privacy:end_retention", SUPERVISORS, method="post"),
    Route("privacy:erase_names", SUPERVISORS),
    Route("privacy:make_archive", SUPERVISORS, method="post"),
    Route("privacy:archive", SUPERVISORS, ("archive",)),
    Route("privacy:case", SUPERVISORS, ("erasable",)),
    Route("privacy:export", SUPERVISORS, ("erasable", "=html")),
    Route("privacy:erase", SUPERVISORS, ("erasable",)),
    Route("privacy:erase_member", SUPERVISORS, ("erasable", "erasable_member")),
    Route("privacy:former_members", ADMINISTRATORS),
    Route("privacy:erase_former", ADMINISTRATORS, ("leaver",)),
]


def populate(team):
    case = team.family("ERASABLE-1", condition=PERSONAL)
    tomorrow = timezone.now() + timedelta(days=1)
    archive = Archive.objects.create(data=PERSONAL.encode(), size=11, expires_at=tomorrow)
    leaver = make_member(team.agency, "leaver", ["officer"]).user
    remove_member(actor=team.administrator, membership=Membership.objects.get(user=leaver))
    return {
        "erasable": case.pk,
        "erasable_member": case.members.get().pk,
        "archive": archive.pk,
        "leaver": leaver.pk,
    }
