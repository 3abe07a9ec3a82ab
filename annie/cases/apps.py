from django.apps import AppConfig


class CasesConfig(AppConfig):
    name = "annie.cases"

    def ready(self) -> None:
        from annie.accounts.setting_effects import on_setting_change
        from annie.cases.groupings import check_setting
        from annie.cases.host_languages import follow_host_languages

        on_setting_change("host_languages", follow_host_languages)
        on_setting_change("floor_groupings", check_setting)
