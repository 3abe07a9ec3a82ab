"""The OpenAPI schema."""

import inspect
import json
from collections.abc import Callable, Collection
from functools import cache
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema

from annie.api.framework.operations import KEY_HEADER, Operation
from annie.api.framework.serializers import MAY_BE_ABSENT, Error, Query
from annie.tenancy.roles import GRANTS

_KEY = OpenApiParameter(
    KEY_HEADER,
    str,
    OpenApiParameter.HEADER,
    description="Any text, new for each act. The same request with the same key is done once.",
)


class _Bearer(OpenApiAuthenticationExtension):
    target_class = "annie.api.framework.authentication.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


@cache
def openapi() -> dict[str, Any]:
    generated = SchemaGenerator().get_schema(request=None, public=True)
    return json.loads(OpenApiJsonRenderer().render(generated, renderer_context={}))


def schema_decorator(operation: Operation, slugs: Collection[str]) -> Callable[[Any], Any]:
    summary, _, more = (inspect.getdoc(operation.handler) or "").partition("\n")
    roles = [role.value for role, granted in GRANTS.items() if operation.permission in granted]
    in_path = [
        OpenApiParameter(name, str if name in slugs else int, OpenApiParameter.PATH)
        for name in operation.parameters
    ]
    query = [] if operation.query is Query else [operation.query]
    return extend_schema(
        operation_id=operation.name,
        summary=summary.rstrip("."),
        description=f"{' '.join(more.split())}\n\nRoles: {', '.join(roles)}.".strip(),
        tags=[inspect.getmodule(operation.handler).TAG],  # type: ignore[union-attr]
        parameters=[*in_path, *query, *[_KEY] * operation.keyed],
        request=operation.body,
        responses={**_successes(operation), "4XX": OpenApiResponse(Error, "Nothing was changed.")},
    )


def make_components_strict(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Declare that a request has no unknown properties, and that a response has all of its own."""
    for name, component in result["components"]["schemas"].items():
        if name.endswith("Request"):
            component["additionalProperties"] = False
        else:
            properties = component["properties"].items()
            component["required"] = [key for key, each in properties if MAY_BE_ABSENT not in each]
    return result


def _successes(operation: Operation) -> dict[Any, OpenApiResponse]:
    if operation.files:
        file = OpenApiResponse(OpenApiTypes.BINARY, "The file.")
        return {(200, kind): file for kind in operation.files}
    if operation.returns is None:
        return {204: OpenApiResponse(None, "Done.")}
    descriptions = {200: "Done.", 201: "Made.", 202: "Started. Ask for the job until it has ended."}
    return {operation.status: OpenApiResponse(operation.returns, descriptions[operation.status])}
