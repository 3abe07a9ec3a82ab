"""Bringing stored cases up to date with the agency's host languages."""

from annie.cases.conversion import derived_fields, records_of
from annie.cases.models import Case
from annie.common.batches import batches
from annie.tenancy.models import Agency

_FIELDS = ("learner_ages", "learner_age_groups", "language")


def follow_host_languages(agency: Agency) -> None:
    """Count each case's learners again. Boards and the ledger count from the cases."""
    for ids in batches(list(Case.objects.values_list("pk", flat=True))):
        rows = Case.objects.filter(pk__in=ids)
        records, changed = records_of(rows), []
        for case in rows.only("erased_members", *_FIELDS):
            if not records[case.pk].members:
                continue
            derived = derived_fields(records[case.pk], case.erased_seqs, agency.host_languages)
            if any(derived[name] != getattr(case, name) for name in _FIELDS):
                for name in _FIELDS:
                    setattr(case, name, derived[name])
                changed.append(case)
        Case.objects.bulk_update(changed, _FIELDS, batch_size=200)
