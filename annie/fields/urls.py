from django.urls import path

from annie.fields import views

app_name = "fields"
urlpatterns = [
    path("fields/", views.field_list, name="fields"),
    path("fields/new/", views.add, name="add"),
    path("fields/<int:pk>/", views.edit, name="edit"),
    path("fields/<int:pk>/act/", views.act, name="act"),
]
