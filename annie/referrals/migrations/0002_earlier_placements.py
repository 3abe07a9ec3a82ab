"""Cases that are already placed were agreed outside Annie, so they get no referral."""

from typing import Any

from django.db import migrations


def mark(apps: Any, schema_editor: Any) -> None:
    placed = apps.get_model("cases", "Case").objects.filter(status="placed")
    model = apps.get_model("referrals", "UnreferredPlacement")
    rows = placed.values_list("agency", "pk", "affiliate")
    model.objects.bulk_create(
        (model(agency_id=agency, case_id=pk, affiliate_id=place) for agency, pk, place in rows),
        batch_size=1000,
    )


class Migration(migrations.Migration):
    dependencies = [("referrals", "0001_initial")]
    operations = [migrations.RunPython(mark, migrations.RunPython.noop)]
