from django.urls import path

from annie.referrals.views import (
    answers,
    checklists,
    families,
    overview,
    progress,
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
    path("referrals/", overview.index, name="list"),
    path("referrals/<int:pk>/accept/", answers.accept, name="accept"),
    path("referrals/<int:pk>/decline/", answers.decline, name="decline"),
    path("referrals/<int:pk>/decide/", overview.decide, name="decide"),
]
