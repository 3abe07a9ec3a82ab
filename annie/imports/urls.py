from django.urls import path

from annie.imports.views import any_sheet, exports, start, wizard, words

app_name = "imports"
urlpatterns = [
    path("imports/", start.imports, name="list"),
    path("imports/new/", any_sheet.upload, name="upload_any"),
    path("imports/new/<slug:key>/", start.upload, name="upload"),
    path("imports/new/<slug:key>/template.<slug:format>", start.template, name="template"),
    path("imports/words/", words.remembered, name="remembered_words"),
    path("imports/<int:pk>/", wizard.detail, name="detail"),
    path("imports/<int:pk>/kind/", any_sheet.change_kind, name="change_kind"),
    path("imports/<int:pk>/source/", wizard.source, name="source"),
    path("imports/<int:pk>/columns/", wizard.columns, name="columns"),
    path("imports/<int:pk>/questions/", wizard.answers, name="answers"),
    path("imports/<int:pk>/words/", wizard.words, name="words"),
    path("imports/<int:pk>/fields/", wizard.new_fields, name="new_fields"),
    path("imports/<int:pk>/check/", wizard.recheck, name="recheck"),
    path("imports/<int:pk>/commit/", wizard.commit, name="commit"),
    path("imports/<int:pk>/discard/", wizard.discard, name="discard"),
    path("exports/cases.<slug:format>", exports.cases, name="export_cases"),
    path("exports/affiliates.<slug:format>", exports.affiliates, name="export_affiliates"),
    path("exports/capacity.<slug:format>", exports.capacity, name="export_capacity"),
]
