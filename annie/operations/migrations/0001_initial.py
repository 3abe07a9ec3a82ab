from typing import Any

from django.core.management import call_command
from django.db import migrations, models


def create_cache(apps: Any, editor: Any) -> None:
    call_command("createcachetable", "annie_cache", database=editor.connection.alias, verbosity=0)


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="KeyPrint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=10, unique=True)),
                ("digest", models.CharField(max_length=64)),
            ],
        ),
        migrations.RunPython(create_cache, migrations.RunPython.noop),
    ]
