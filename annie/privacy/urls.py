from django.urls import path

from annie.privacy import views

app_name = "privacy"
urlpatterns = [
    path("privacy/", views.overview, name="overview"),
    path("privacy/retention/", views.set_retention, name="retention"),
    path("privacy/retention/end/", views.end_retention, name="end_retention"),
    path("privacy/names/erase/", views.erase_names, name="erase_names"),
    path("privacy/archives/new/", views.make_archive, name="make_archive"),
    path("privacy/archives/<int:pk>/", views.archive, name="archive"),
    path("privacy/cases/<int:pk>/", views.case, name="case"),
    path("privacy/cases/<int:pk>/export/<slug:format>/", views.export, name="export"),
    path("privacy/cases/<int:pk>/erase/", views.erase, name="erase"),
    path("privacy/cases/<int:pk>/erase/<int:member_id>/", views.erase, name="erase_member"),
    path("privacy/former-members/", views.former_members, name="former_members"),
    path("privacy/former-members/<int:pk>/", views.erase_former, name="erase_former"),
]
