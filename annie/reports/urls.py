from django.urls import path

from annie.reports.answers import views as answers
from annie.reports.backtests import views as backtests
from annie.reports.oversight import case_record_views, trail_views
from annie.reports.oversight import override_rate_views as rates
from annie.reports.year import views as year

app_name = "reports"
urlpatterns = [
    path("trail/", trail_views.page, name="trail"),
    path("trail/export/<slug:format>/", trail_views.export, name="export_trail"),
    path("trail/check/", trail_views.check, name="check_trail"),
    path("trail/checkpoint/", trail_views.checkpoint, name="checkpoint"),
    path("trail/overrides/", rates.page, name="overrides"),
    path("trail/overrides/export/<slug:format>/", rates.export, name="export_overrides"),
    path("cases/<int:pk>/record/", case_record_views.case_record, name="case_record"),
    path("reports/", year.page, name="year"),
    path("reports/forecast/", year.forecast, name="forecast"),
    path("reports/export/<slug:key>/<slug:format>/", year.export, name="export_year"),
    path("reports/answers/", answers.page, name="answers"),
    path("reports/answers/export/<slug:key>/<slug:format>/", answers.export, name="export_answers"),
    path("backtests/", backtests.listing, name="backtests"),
    path("backtests/new/", backtests.create, name="new_backtest"),
    path("backtests/<int:pk>/", backtests.detail, name="backtest"),
    path("backtests/<int:pk>/cancel/", backtests.cancel, name="cancel_backtest"),
    path(
        "backtests/<int:pk>/export/<slug:key>/<slug:format>/",
        backtests.export,
        name="export_backtest",
    ),
]
