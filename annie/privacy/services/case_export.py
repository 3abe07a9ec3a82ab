from annie.audit.services import change
from annie.cases.models import Case
from annie.common.queries import get_or_not_found
from annie.privacy.exporting.case_export import Section, dossier
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def export_case(*, actor: Actor, case: Case) -> list[Section]:
    """Read under the lock, so that it is of one moment, and never leaves without its entry."""
    with change(actor, Permission.MANAGE_PRIVACY, case) as trail:
        trail.record("case.exported", case, cases=[case.pk])
        return dossier(actor, get_or_not_found(Case.objects, pk=case.pk))
