from django.urls import path

from annie.scoring.views import explanation, report, versions

app_name = "scoring"
urlpatterns = [
    path("scorers/", versions.index, name="list"),
    path("scorers/train/", versions.train, name="train"),
    path("scorers/drift/", versions.check_drift, name="check_drift"),
    path("scorers/series/<int:pk>/remove/", versions.remove_series, name="remove_series"),
    path("scorers/<int:pk>/", report.detail, name="detail"),
    path("scorers/<int:pk>/plots/<slug:name>.png", report.plot, name="plot"),
    path("scorers/<int:pk>/activate/", versions.activate, name="activate"),
    path("scorers/<int:pk>/roll-back/", versions.roll_back, name="roll_back"),
    path("scorers/<int:pk>/compare/", versions.compare, name="compare"),
    path("scorers/<int:pk>/cases/<int:case_pk>/", explanation.explain, name="explain"),
    path("cases/<int:case_pk>/chances/", explanation.chances, name="chances"),
]
