from django.urls import path

from annie.ui.manual import views

app_name = "manual"
urlpatterns = [
    path("", views.page, name="start"),
    path("files/<str:name>", views.file, name="file"),
    path("<slug:name>/", views.page, name="page"),
]
