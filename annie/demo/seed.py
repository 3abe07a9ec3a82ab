"""The demo's two synthetic agencies."""

from django.db import transaction

from annie.demo.accounts import demo_agency
from annie.tenancy.models import Agency


@transaction.atomic
def seed_once() -> None:
    if not Agency.objects.filter(slug="harbour").exists():
        demo_agency("Harbour Welcome", "harbour", synthetic=True)
        demo_agency("Prairie Aid", "prairie", synthetic=True, accounts="prairie.")
