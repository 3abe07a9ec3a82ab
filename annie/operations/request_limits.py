"""Limits on the size and rate of requests."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

_MOST_CLIENTS = 10_000


class Allowances:
    """A token bucket for each client. In memory, so that a request pays no query for it."""

    def __init__(self, per_minute: int) -> None:
        self._most = float(per_minute)
        self._per_second = per_minute / 60
        self._buckets: OrderedDict[object, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def wait(self, client: object, now: float) -> int:
        """Spend one request, or say for how many seconds there is none to spend."""
        with self._lock:
            left, then = self._buckets.pop(client, (self._most, now))
            left = min(self._most, left + (now - then) * self._per_second)
            self._buckets[client] = (left - 1 if left >= 1 else left, now)
            if len(self._buckets) > _MOST_CLIENTS:
                self._buckets.popitem(last=False)
        return 0 if left >= 1 else math.ceil((1 - left) / self._per_second)


class LimitsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response
        rate = settings.REQUESTS_PER_MINUTE
        self._allowances = Allowances(rate) if rate else None

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and float(length) > settings.MAX_REQUEST_BYTES:
            return _refusal(request, 413, "That is too large", "Split the file and try again.")
        # By user where there is one: a whole office may share an address.
        # A runaway script there must not shut its colleagues out of the sign-in page.
        address = (request.META.get("REMOTE_ADDR"), request.path.startswith("/api/"))
        client = request.user.pk or address
        if self._allowances and (wait := self._allowances.wait(client, time.monotonic())):
            response = too_many_requests(request)
            response["Retry-After"] = str(wait)
            return response
        return self._get_response(request)


def too_many_requests(request: HttpRequest) -> HttpResponse:
    return _refusal(request, 429, "That was too many requests", "Wait a minute and try again.")


def _refusal(request: HttpRequest, status: int, title: str, advice: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return HttpResponse(status=status)  # The API words it, in its one format.
    context = {"title": title, "explanation": f"Nothing was saved. {advice}"}
    return render(request, "accounts/refused.html", context, status=status)
