from django.urls import path

from annie.placements.objections import views as objections
from annie.placements.reasons import views as reasons
from annie.placements.views import board, fairness, history, panels, review, rounds, trade_off

app_name = "placements"
urlpatterns = [
    path("rounds/", rounds.index, name="list"),
    path("rounds/new/", rounds.create, name="create"),
    path("rounds/<int:pk>/", board.page, name="board"),
    path("rounds/<int:pk>/poll/", board.poll, name="poll"),
    path("rounds/<int:pk>/act/", board.act, name="act"),
    path("rounds/<int:pk>/cases/<int:case_id>/", panels.case, name="case"),
    path("rounds/<int:pk>/cases/<int:case_id>/preview/", panels.preview, name="preview"),
    path("rounds/<int:pk>/affiliates/<int:affiliate_id>/", panels.affiliate, name="affiliate"),
    path("rounds/<int:pk>/add/", rounds.add_cases, name="add_cases"),
    path("rounds/<int:pk>/rules/", rounds.rules, name="rules"),
    path("rounds/<int:pk>/trade-off/", trade_off.page, name="trade_off"),
    path("rounds/<int:pk>/trade-off/work-out/", trade_off.work_out, name="work_out_trade_off"),
    path("rounds/<int:pk>/discard/", rounds.discard, name="discard"),
    path("rounds/<int:pk>/take-back/", rounds.take_back, name="take_back"),
    path("rounds/<int:pk>/submit/", review.submit, name="submit"),
    path("rounds/<int:pk>/review/", review.page, name="review"),
    path("rounds/<int:pk>/decide/", review.decide, name="decide"),
    path("rounds/<int:pk>/export/<slug:format>/", rounds.export, name="export"),
    path("rounds/<int:pk>/history/", history.history, name="history"),
    path("rounds/<int:pk>/history/<int:number>/", history.replay, name="replay"),
    path("cases/<int:pk>/for-family/", reasons.for_family, name="for_family"),
    path("cases/<int:pk>/objections/new/", objections.record, name="record_objection"),
    path("objections/<int:pk>/answer/", objections.answer, name="answer_objection"),
    path("settings/fairness/", fairness.settings, name="fairness"),
    path("settings/fairness/dismiss/", fairness.dismiss_offer, name="dismiss_floors"),
]
