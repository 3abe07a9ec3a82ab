from django.urls import path

from annie.api.tokens import views

app_name = "tokens"
urlpatterns = [
    path("tokens/", views.index, name="list"),
    path("tokens/new/", views.make, name="make"),
    path("tokens/<int:pk>/revoke/", views.revoke, name="revoke"),
]
