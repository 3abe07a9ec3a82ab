import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("placements", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="override",
            name="earlier_authors",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="override",
            name="explained_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="override",
            name="explained_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="override",
            name="rule_authors",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="override",
            name="self_approved",
            field=models.BooleanField(default=False, help_text="An author approved its round."),
        ),
    ]
