from django.urls import path

from annie.referrals.views import (
    answers,
    checklists,
    families,
    overview,
    own_affiliate,
    progress,
    proposals,
    questions,
    travel,
)

app_name = "referrals"
urlpatterns = [
    path("families/", families.index, name="families"),
    path("families/<int:pk>/", families.family, name="family"),
    path("families/<int:pk>/sheet/", families.sheet, name="sheet"),
    path("families/<int:pk>/ask/", questions.ask, name="ask"),
    path("families/<int:pk>/arrival/", progress.arrival, name="record_arrival"),
    path("families/<int:pk>/arrival/correct/", progress.correction, name="correct_arrival"),
    path("families/<int:pk>/outcomes/", progress.outcomes, name="outcomes"),
    path("tasks/", checklists.due, name="tasks"),
    path("tasks/<int:pk>/", checklists.mark, name="mark_task"),
    path("checklist/", checklists.items, name="checklist"),
    path("checklist/start/", checklists.start, name="start_checklist"),
    path("checklist/add/", checklists.edit, name="add_item"),
    path("checklist/<int:pk>/", checklists.edit, name="change_item"),
    path("checklist/<int:pk>/remove/", checklists.remove, name="remove_item"),
    path("families/<int:pk>/travel/", travel.edit, name="travel"),
    path("calendar/", travel.calendar, name="calendar"),
    path("calendar/changes/", travel.changes, name="travel_changes"),
    path("questions/<int:pk>/", questions.reply, name="reply"),
    path("own-affiliates/", own_affiliate.index, name="own_affiliates"),
    path("own-affiliates/<int:pk>/", own_affiliate.page, name="own_affiliate"),
    path("own-affiliates/<int:pk>/capacity/", own_affiliate.capacity, name="propose_capacity"),
    path("own-affiliates/<int:pk>/supports/", own_affiliate.supports, name="propose_supports"),
    path(
        "own-affiliates/<int:pk>/pause/",
        own_affiliate.status,
        {"to": "paused"},
        name="propose_pause",
    ),
    path(
        "own-affiliates/<int:pk>/resume/",
        own_affiliate.status,
        {"to": "active"},
        name="propose_resuming",
    ),
    path(
        "proposed-figures/<int:pk>/withdraw/", own_affiliate.withdraw_figure, name="withdraw_figure"
    ),
    path("proposals/", proposals.index, name="proposals"),
    path("proposals/<int:pk>/", proposals.decide, name="proposal"),
    path("proposals/<int:pk>/withdraw/", own_affiliate.withdraw, name="withdraw_proposal"),
    path("referrals/", overview.index, name="list"),
    path("referrals/<int:pk>/accept/", answers.accept, name="accept"),
    path("referrals/<int:pk>/decline/", answers.decline, name="decline"),
    path("referrals/<int:pk>/decide/", overview.decide, name="decide"),
]
