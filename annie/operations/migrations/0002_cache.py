from django.core.management import call_command
from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("operations", "0001_initial")]

    operations = [
        migrations.RunPython(
            lambda apps, editor: call_command(
                "createcachetable", "annie_cache", database=editor.connection.alias, verbosity=0
            ),
            migrations.RunPython.noop,
        )
    ]
