from django.urls import path

from annie.reports.home import home

app_name = "placements"
urlpatterns = [
    path("rounds/<int:pk>/", home, name="board"),
    path("rounds/<int:pk>/review/", home, name="review"),
]
