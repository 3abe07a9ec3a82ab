from django.urls import path

from annie.reports.oversight import overrides, record, trail

app_name = "reports"
urlpatterns = [
    path("trail/", trail.page, name="trail"),
    path("trail/export/<slug:format>/", trail.export, name="export_trail"),
    path("trail/check/", trail.check, name="check_trail"),
    path("trail/checkpoint/", trail.checkpoint, name="checkpoint"),
    path("trail/overrides/", overrides.page, name="overrides"),
    path("trail/overrides/export/<slug:format>/", overrides.export, name="export_overrides"),
    path("cases/<int:pk>/record/", record.case_record, name="case_record"),
]
