from typing import Any

from django.core.management import call_command
from django.db import migrations


def create_table(apps: Any, editor: Any) -> None:
    call_command("createcachetable", "annie_cache", database=editor.connection.alias, verbosity=0)


class Migration(migrations.Migration):
    dependencies = [("operations", "0001_initial")]

    operations = [migrations.RunPython(create_table, migrations.RunPython.noop)]
