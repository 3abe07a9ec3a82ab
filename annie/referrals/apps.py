from django.apps import AppConfig


class ReferralsConfig(AppConfig):
    name = "annie.referrals"

    def ready(self) -> None:
        from annie.audit.followers import follow_writes
        from annie.cases.models import Case
        from annie.referrals.services.following import follow_cases
        from annie.referrals.services.task_following import follow_cases_with_tasks, follow_members
        from annie.tenancy.models import Membership

        follow_writes(Case, follow_cases)
        follow_writes(Case, follow_cases_with_tasks)
        follow_writes(Membership, follow_members)
