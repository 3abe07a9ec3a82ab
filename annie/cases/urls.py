from django.urls import URLPattern, path

from annie.cases.views import (
    actions,
    amending,
    bulk,
    capacity,
    detail,
    editing,
    listing,
    outcome_kinds,
    outcomes,
    wishes,
)


def _amending(tail: str, amendment: amending.Amendment, name: str) -> URLPattern:
    return path(f"cases/<int:pk>/{tail}", amending.amend, {"amendment": amendment}, name=name)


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
    path("outcomes/", outcome_kinds.listing, name="outcome_kinds"),
    path("outcomes/new/", outcome_kinds.edit, name="define_outcome"),
    path("outcomes/<slug:key>/change/", outcome_kinds.edit, name="change_outcome"),
    path("outcomes/<slug:key>/choose/", outcome_kinds.choose, name="choose_outcome"),
    path("outcomes/<slug:key>/retire/", outcome_kinds.retire, {"retired": True}, "retire_outcome"),
    path(
        "outcomes/<slug:key>/restore/", outcome_kinds.retire, {"retired": False}, "restore_outcome"
    ),
    path("cases/<int:pk>/", detail.detail, name="detail"),
    path("cases/<int:pk>/access/", detail.access, name="access"),
    path("cases/<int:pk>/edit/", editing.edit, name="edit"),
    path("cases/<int:pk>/note/", actions.note, name="note"),
    path("cases/<int:pk>/transfer/", actions.transfer, name="transfer"),
    path("cases/<int:pk>/wishes/", wishes.record, name="wishes"),
    path("cases/<int:pk>/wishes/what-matters/", wishes.what_matters, name="what_matters"),
    path("cases/<int:pk>/wishes/sheet/", wishes.interview_sheet, name="interview_sheet"),
    _amending("arrival/", amending.CORRECT_ARRIVAL, "correct_arrival"),
    _amending("tie/", amending.TIE, "tie"),
    _amending("exclusions/new/", amending.EXCLUDE, "exclude"),
    _amending("exclusions/<int:affiliate_id>/", amending.LIFT, "lift"),
    _amending("cross-references/new/", amending.LINK, "link"),
    _amending("cross-references/<int:other_id>/", amending.UNLINK, "unlink"),
]
