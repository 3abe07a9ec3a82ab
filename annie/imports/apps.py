from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class ImportsConfig(AppConfig):
    name = "annie.imports"
    label = "transfers"  # Tables, backups and the record of migrations store this label.

    def ready(self) -> None:
        autodiscover_modules("import_kinds")
