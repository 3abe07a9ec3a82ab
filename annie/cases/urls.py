from django.urls import path

from annie.cases.views import acts, bulk, capacity, detail, editing, listing, outcomes

app_name = "cases"
urlpatterns = [
    path("affiliates/", capacity.capacity, name="capacity"),
    path("affiliates/<int:pk>/", capacity.affiliate_page, name="affiliate"),
    path("cases/", listing.case_list, name="list"),
    path("cases/new/", editing.edit, name="add"),
    path("cases/do/<slug:key>/", bulk.act, name="act"),
    path("cases/start-round/", bulk.start_round, name="start_round"),
    path("cases/outcomes/", outcomes.due, name="outcomes"),
    path("cases/outcomes/save/", outcomes.save, name="save_outcomes"),
    path("cases/<int:pk>/", detail.detail, name="detail"),
    path("cases/<int:pk>/access/", detail.access, name="access"),
    path("cases/<int:pk>/edit/", editing.edit, name="edit"),
    path("cases/<int:pk>/note/", acts.note, name="note"),
    path("cases/<int:pk>/transfer/", acts.transfer, name="transfer"),
    path("cases/<int:pk>/arrival/", acts.correct_arrival, name="correct_arrival"),
    path("cases/<int:pk>/tie/", acts.tie, name="tie"),
    path("cases/<int:pk>/exclusions/new/", acts.exclude, name="exclude"),
    path("cases/<int:pk>/exclusions/<int:affiliate_id>/", acts.lift_exclusion, name="lift"),
    path("cases/<int:pk>/cross-references/new/", acts.link, name="link"),
    path("cases/<int:pk>/cross-references/<int:other_id>/", acts.unlink, name="unlink"),
]
