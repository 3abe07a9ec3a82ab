"""Ends a sign-in that nobody is using."""

import time

from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

from annie.accounts.services.account_audit import record_sign_out
from annie.tenancy.models import User

_LAST_ACTIVE = "last_active"
# Saving the time on every request would make each page view write to the database.
_NOTE_EVERY_SECONDS = 30


def note_activity(request: HttpRequest) -> None:
    request.session[_LAST_ACTIVE] = time.time()


class IdleTimeOutMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        if isinstance(request.user, User):
            user = request.user
            began = user.last_login.timestamp() if user.last_login else 0
            idle = time.time() - request.session.get(_LAST_ACTIVE, began)
            if idle > settings.IDLE_MINUTES * 60:
                _time_out(request, User.objects.get(pk=user.pk))
            elif idle > _NOTE_EVERY_SECONDS and not _is_polling(request):
                note_activity(request)


def _is_polling(request: HttpRequest) -> bool:
    return request.method == "GET" and "HX-Request" in request.headers


def _time_out(request: HttpRequest, user: User) -> None:
    auth.logout(request)
    record_sign_out(user, idle=True)
    messages.warning(request, "You were signed out because Annie had not been used for a while.")
