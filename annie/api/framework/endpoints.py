"""The views that serve operations.

Each checks the token, the role, the path's ids, the query and the body, in that order, and then
calls the handler.
"""

from collections.abc import Callable, Sequence
from typing import Any, cast

from django.http import Http404, HttpResponse, HttpResponseBase
from django.utils.cache import add_never_cache_headers
from rest_framework.exceptions import PermissionDenied, ValidationError
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from annie.api.framework.authentication import Bearer
from annie.api.framework.operations import Call, Operation, PathParameters
from annie.api.framework.parsers import BoundedJsonParser
from annie.api.framework.schema import schema_decorator
from annie.api.framework.serializers import LARGEST_ID, Body, Query
from annie.common.errors import Refused
from annie.tenancy.affiliate_scope import affiliate_scope
from annie.tenancy.scope import agency_scope


def endpoint(
    operations: Sequence[Operation], parameters: PathParameters
) -> Callable[..., HttpResponseBase]:
    """The view for operations that share a path."""
    methods = {
        each.method.lower(): schema_decorator(each, parameters.slugs)(_method(each, parameters))
        for each in operations
    }
    parser = MultiPartParser if any(each.upload for each in operations) else BoundedJsonParser
    attributes = {**methods, "parser_classes": [parser], "http_method_names": [*methods, "head"]}
    return cast(type[APIView], type("Endpoint", (APIView,), attributes)).as_view()


def _method(operation: Operation, parameters: PathParameters) -> Callable[..., HttpResponse]:
    def serve(view: APIView, request: Request, **ids: Any) -> HttpResponse:
        bearer = cast(Bearer, request.auth)
        bearer.actor.require(operation.permission)
        if bearer.token.read_only and operation.method != "GET":
            raise PermissionDenied("This token can only read.")
        with agency_scope(bearer.actor.agency), affiliate_scope(bearer.actor.affiliate_scope):
            if any(isinstance(each, int) and each > LARGEST_ID for each in ids.values()):
                raise Http404
            objects = [parameters.finders[n](bearer.actor, ids[n]) for n in operation.parameters]
            response = _perform(operation, request, bearer, objects)
        response["Annie-Request-Id"] = bearer.actor.request_id
        add_never_cache_headers(response)
        return response

    return serve


def _perform(
    operation: Operation, request: Request, bearer: Bearer, objects: list[Any]
) -> HttpResponse:
    query = _validated(operation.query, _single_values(request.query_params))
    body = (
        {} if operation.method == "GET" else _validated(operation.body or Body, _body_of(request))
    )
    try:
        result = operation.handler(Call(request, bearer.actor, bearer.token, query, body), *objects)
    except Refused as refusal:
        if refusal.field and operation.body:
            refusal.field = _field_paths(operation.body()).get(refusal.field, refusal.field)
        raise
    if operation.files:
        return cast(HttpResponse, result)
    if operation.returns is None:
        return HttpResponse(status=204)
    answer = operation.returns(result, context={"actor": bearer.actor})
    return Response(answer.data, status=operation.status)


def _field_paths(body: Body) -> dict[str, str]:
    """Where each of a service's arguments stands in the body, which may call it something else."""
    paths: dict[str, str] = {}
    for name, field in body.fields.items():
        if isinstance(field, Body):
            paths |= {source: f"{name}.{path}" for source, path in _field_paths(field).items()}
        paths[str(field.source)] = name
    return paths


def _body_of(request: Request) -> Any:
    data = request.data
    if hasattr(data, "lists"):  # This is a form, or there is no body at all.
        return _single_values(data)
    if not isinstance(data, dict):
        raise ValidationError("The body must be a JSON object.")
    return data


def _single_values(given: Any) -> dict[str, Any]:
    if repeated := [name for name, values in given.lists() if len(values) > 1]:
        raise ValidationError({name: ["Give this once."] for name in repeated})
    return dict(given.items())


def _validated(serializer_class: type[Query], data: Any) -> dict[str, Any]:
    serializer = serializer_class(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
