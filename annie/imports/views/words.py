"""The page on which an agency changes what its remembered words mean."""

from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.imports.models import RememberedWord
from annie.imports.previews import MOST_WORDS
from annie.imports.services.words import change_words
from annie.imports.word_forms import WordsForm
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import refusals_on
from annie.ui.pagination import page_of


@agency_view(Permission.IMPORT_FILES, FORM)
def remembered(request: HttpRequest, actor: Actor) -> HttpResponse:
    words = RememberedWord.objects.order_by("vocabulary", "word").values(
        "vocabulary", key=F("word"), text=F("word"), answer=F("meaning")
    )
    page = page_of(request, words, MOST_WORDS)
    data = request.POST if request.method == "POST" else None
    form = WordsForm(list(page), data, blank="Forget it, and ask again")
    if form.is_valid():
        with refusals_on(form):
            if meanings := form.meanings():
                change_words(actor=actor, meanings=meanings)
                messages.success(request, "Saved. Annie will read your next files this way.")
            return redirect_to("imports:remembered_words")
    return render(request, "imports/remembered_words.html", {"form": form, "page": page})
