"""A signed field in every form that says whose it is and which page shows it.

Once a session has gone, nothing else can tell who typed into the form.
"""

from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.core import signing
from django.http import HttpRequest

FIELD = "form_stamp"
_LONGEST_QUERY = 3000


class Stamp(NamedTuple):
    user_id: int
    page: str


def stamp_for(request: HttpRequest, query: str = "") -> str:
    """Sign the user's id and the page's URL. `query` reopens a page that a POST led to."""
    return _signer().sign_object([request.user.pk, _address_of_page(request, query)])


def stamp_of(request: HttpRequest) -> Stamp | None:
    try:
        return Stamp(*_signer().unsign_object(request.POST.get(FIELD, "")))
    except signing.BadSignature:
        return None


def referring_page(request: HttpRequest) -> str:
    """Return the URL of the page from which a form or a background request was sent."""
    if stamp := stamp_of(request):
        return stamp.page
    sender = request.headers.get("HX-Current-URL") or request.headers.get("Referer", "")
    try:
        parts = urlsplit(sender)
    except ValueError:
        return "/"
    if parts.netloc not in ("", request.get_host()) or parts.path[:2] in ("", "//", "/\\"):
        return "/"
    return f"{parts.path}?{parts.query}" if parts.query else parts.path


def _address_of_page(request: HttpRequest, query: str) -> str:
    """The address at which the page that is being drawn can be opened again."""
    if "HX-Request" in request.headers:
        return referring_page(request)
    # A request that was turned away before its view may be too large to read.
    if request.method != "POST" or request.resolver_match is None:
        return request.get_full_path()
    opens = "GET" in getattr(request.resolver_match.func, "methods", ("GET",))
    if opens and 0 < len(query) <= _LONGEST_QUERY:
        return f"{request.path}?{query}"
    behind = referring_page(request)
    if not opens or query or urlsplit(behind).path == request.path:
        return behind
    return request.get_full_path()


def _signer() -> signing.Signer:
    # This signs with the audit key, because a stamp must outlive a change of the secret key, which
    # itself ends every sign-in.
    return signing.Signer(key=settings.AUDIT_KEY, salt="annie.form-stamp", fallback_keys=[])
