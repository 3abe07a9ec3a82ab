from annie.audit.services import change
from annie.cases.models import Case
from annie.common.queries import get_or_not_found
from annie.privacy.exporting.case_export import Section, case_sections
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def export_case(*, actor: Actor, case: Case) -> list[Section]:
    """Read the case under the lock, so that the export is consistent and always on the trail."""
    with change(actor, Permission.MANAGE_PRIVACY, case) as trail:
        trail.record("case.exported", case, cases=[case.pk])
        return case_sections(actor, get_or_not_found(Case.objects, pk=case.pk))
