"""Limits on the size and rate of requests, and on changes while the disk is full."""

import math
import threading
import time
from collections import OrderedDict
from collections.abc import Callable

from django.conf import settings
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from annie.common.disk import disk_is_full
from annie.operations.error_pages import full_disk

_MAX_CLIENTS = 10_000


class RateLimiter:
    """A token bucket for each client, held in memory so that it costs a request no query."""

    def __init__(self, per_minute: int) -> None:
        self._capacity = float(per_minute)
        self._per_second = per_minute / 60
        self._buckets: OrderedDict[object, tuple[float, float]] = OrderedDict()
        self._lock = threading.Lock()

    def wait(self, client: object, now: float) -> int:
        """Take a token and return 0, or return the seconds until the client has one."""
        with self._lock:
            left, updated = self._buckets.pop(client, (self._capacity, now))
            left = min(self._capacity, left + (now - updated) * self._per_second)
            self._buckets[client] = (left - 1 if left >= 1 else left, now)
            if len(self._buckets) > _MAX_CLIENTS:
                self._buckets.popitem(last=False)
        return 0 if left >= 1 else math.ceil((1 - left) / self._per_second)


class LimitsMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response
        rate = settings.REQUESTS_PER_MINUTE
        self._rate_limiter = RateLimiter(rate) if rate else None

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and float(length) > settings.MAX_REQUEST_BYTES:
            return _refusal(request, 413, "That is too large", "Split the file and try again.")
        if _needs_disk(request) and disk_is_full():
            return full_disk(request)
        # A whole office may share an address, so signed-in users are counted one by one. The API
        # is counted apart, so that a runaway script cannot shut the office out of signing in.
        address = (request.META.get("REMOTE_ADDR"), request.path.startswith("/api/"))
        client = request.user.pk or address
        if self._rate_limiter and (wait := self._rate_limiter.wait(client, time.monotonic())):
            response = too_many_requests(request)
            response["Retry-After"] = str(wait)
            return response
        return self._get_response(request)


def _needs_disk(request: HttpRequest) -> bool:
    """A sign-in that ran out of room part of the way would count as a failed attempt."""
    changes = request.method not in ("GET", "HEAD", "OPTIONS")
    return changes and connection.vendor == "sqlite" and request.path != reverse("account_logout")


def too_many_requests(request: HttpRequest) -> HttpResponse:
    return _refusal(request, 429, "That was too many requests", "Wait a minute and try again.")


def _refusal(request: HttpRequest, status: int, title: str, advice: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return HttpResponse(status=status)  # The API's middleware adds the error body.
    context = {"title": title, "explanation": f"Nothing was saved. {advice}"}
    return render(request, "accounts/refused.html", context, status=status)
