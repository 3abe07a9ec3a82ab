import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("tenancy", "0005_host_languages"),
    ]

    operations = [
        migrations.AddField(
            model_name="agency",
            name="floor_groupings",
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name="agency",
            name="group_floor_percent",
            field=models.PositiveSmallIntegerField(
                default=100,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(200),
                ],
            ),
        ),
        migrations.AddField(
            model_name="agency",
            name="keep_percent",
            field=models.PositiveSmallIntegerField(
                default=98,
                validators=[
                    django.core.validators.MinValueValidator(0),
                    django.core.validators.MaxValueValidator(100),
                ],
            ),
        ),
        # Only the agencies that exist now are offered floors. Later ones start with some.
        migrations.AddField(
            model_name="agency",
            name="offer_floors",
            field=models.BooleanField(default=True),
        ),
        migrations.AlterField(
            model_name="agency",
            name="offer_floors",
            field=models.BooleanField(default=False),
        ),
    ]
