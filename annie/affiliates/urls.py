from django.urls import path

from annie.affiliates.views import affiliates, capacity, counted_services, supports

app_name = "affiliates"
urlpatterns = [
    path("affiliates/new/", affiliates.edit, name="add"),
    path("affiliates/<int:pk>/edit/", affiliates.edit, name="edit"),
    path("affiliates/<int:pk>/status/", affiliates.set_status, name="status"),
    path("affiliates/requests/", capacity.request_list, name="requests"),
    path("affiliates/requests/new/", capacity.ask, name="ask"),
    path("affiliates/requests/decide/", capacity.decide, name="decide"),
    path("affiliates/requests/withdraw/", capacity.withdraw, name="withdraw"),
    path("affiliates/services/", counted_services.service_list, name="services"),
    path("affiliates/services/new/", counted_services.edit, name="add_service"),
    path("affiliates/services/<int:pk>/", counted_services.edit, name="edit_service"),
    path("affiliates/supports/", supports.support_list, name="supports"),
    path("affiliates/supports/new/", supports.edit, name="add_support"),
    path("affiliates/supports/<int:pk>/", supports.edit, name="edit_support"),
    path("affiliates/supports/<int:pk>/offers/", supports.offers, name="offers"),
]
