from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class TransfersConfig(AppConfig):
    name = "annie.transfers"

    def ready(self) -> None:
        autodiscover_modules("imports")
