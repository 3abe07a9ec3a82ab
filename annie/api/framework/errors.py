"""The one format of every error under /api/, whichever layer raises it."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from rest_framework import exceptions

from annie.common.disk import FULL_DISK_MESSAGE
from annie.common.errors import NotFound, Refused, Stale

# Each status has a code, and a message for when there is no more exact one.
ERRORS_BY_STATUS = {
    400: ("invalid", "The request is not valid."),
    401: ("unauthenticated", "Send “Authorization: Bearer <token>”. See /api/v1/docs/."),
    403: ("forbidden", "Your role in this agency does not allow this."),
    404: ("not_found", "An id in this request names nothing in your agency."),
    405: ("method_not_allowed", "This address does not take that method."),
    409: ("stale", "The data has changed since you read it."),
    413: ("too_large", "The request is too large. Send it in parts."),
    415: ("unsupported_media_type", "Send the body in the format that the schema gives."),
    422: ("refused", "Annie turned this request down."),
    429: ("too_many_requests", "That was too many requests. Retry-After says how long to wait."),
    500: ("server_error", "Something went wrong. The server's log has more."),
}
_REWORDED = {
    404: "There is no such address. Each ends with a slash, and /api/v1/docs/ lists them.",
    507: FULL_DISK_MESSAGE,
}
_MOST_FAULTS = 100
_HEADERS_TO_COPY = ("Allow", "Retry-After")

Fault = tuple[str, str]  # It gives the field, and what is wrong with it.


class ErrorResponse(JsonResponse):
    def __init__(self, status: int, message: str = "", faults: Iterable[Fault] = ()) -> None:
        code, usual = ERRORS_BY_STATUS.get(status) or ERRORS_BY_STATUS[400 if status < 500 else 500]
        listed = [{"field": field, "message": text} for field, text in faults]
        body = {"code": code, "message": message or usual, "faults": listed[:_MOST_FAULTS]}
        super().__init__(body, status=status)
        if status == 401:
            self["WWW-Authenticate"] = "Bearer"
        add_never_cache_headers(self)


class TooLarge(exceptions.APIException):
    status_code = 413


def exception_handler(error: Exception, context: Any) -> ErrorResponse | None:
    """Answer a known error. Any other is raised again, so that Django logs it."""
    match error:
        case Refused():
            faults = [(error.field, error.message)] if error.field else []
            return ErrorResponse(409 if isinstance(error, Stale) else 422, error.message, faults)
        case Http404() | NotFound():
            # Its message is dropped, as another agency's row and a missing one must read alike.
            return ErrorResponse(404)
        case PermissionDenied():
            return ErrorResponse(403, str(error))
        case exceptions.NotAuthenticated():
            return ErrorResponse(401)
        case exceptions.ValidationError():
            faults = list(_flattened(error.detail))
            return ErrorResponse(400, ": ".join(filter(None, faults[0])), faults)
        case exceptions.APIException():
            return ErrorResponse(error.status_code, str(error.detail))
    return None


def _flattened(detail: Any, path: tuple[str, ...] = ()) -> Iterator[Fault]:
    if isinstance(detail, str):
        yield ".".join(path), str(detail)
        return
    for key, each in detail.items() if isinstance(detail, dict) else enumerate(detail):
        of_the_whole = isinstance(each, str) or key == "non_field_errors"
        yield from _flattened(each, path if of_the_whole else (*path, str(key)))


class ErrorFormatMiddleware(MiddlewareMixin):
    """Rewords what is refused before a view is reached, and what no view catches."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        fine = response.status_code < 400 or isinstance(response, ErrorResponse)
        if fine or not request.path_info.startswith("/api/"):
            return response
        formatted = ErrorResponse(response.status_code, _REWORDED.get(response.status_code, ""))
        for name in _HEADERS_TO_COPY:
            if name in response:
                formatted[name] = response[name]
        return formatted
