from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from annie.accounts.unsent import store


@require_safe
@never_cache
def resume(request: HttpRequest, key: str) -> HttpResponse:
    if form := store.resume(request, key):
        return redirect(form.page)
    messages.warning(
        request,
        "An unsent form could not be brought back. "
        "Annie keeps one for an hour, and only for the person who typed it.",
    )
    return redirect("start")
