from django.apps import AppConfig


class PlacementsConfig(AppConfig):
    name = "annie.placements"

    def ready(self) -> None:
        from annie.cases.open_rounds import connect
        from annie.placements.open_rounds import Boards

        connect(Boards())
