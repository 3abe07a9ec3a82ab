"""An operation is declared once. Its route, its checks and its schema all follow from that."""

import hashlib
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from rest_framework.request import Request

from annie.api.framework.serializers import Answer, Body, Query
from annie.api.models import Token
from annie.audit.digests import canonical
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

Handler = Callable[..., Any]
KEY_HEADER = "Idempotency-Key"


@dataclass(frozen=True)
class Call:
    request: Request
    actor: Actor
    token: Token
    query: dict[str, Any]
    body: dict[str, Any]

    @property
    def key(self) -> str:
        """The idempotency key. It covers the whole request, so reusing a key drops no other."""
        given = self.request.headers.get(KEY_HEADER)
        request = canonical({"by": self.token.pk, "at": self.request.path, "body": self.body})
        return hashlib.sha256(ascii((given, request)).encode()).hexdigest() if given else ""


@dataclass(frozen=True)
class PathParameters:
    """How the parameters in a path, such as `{case}`, become a handler's arguments."""

    finders: Mapping[str, Callable[[Actor, Any], Any]]
    slugs: Collection[str]  # These parameters are text. All others are whole numbers.


@dataclass(frozen=True)
class Operation:
    handler: Handler
    method: str
    path: str
    permission: Permission
    query: type[Query] = Query
    body: type[Body] | None = None
    returns: type[Answer] | None = None
    status: int = 200
    upload: bool = False  # If true, its body is a form with a file.
    files: Sequence[str] = ()  # These are the media types of the file that its handler returns.
    keyed: bool = False  # If true, it honours KEY_HEADER.

    @property
    def name(self) -> str:
        return self.handler.__name__

    @property
    def parameters(self) -> list[str]:
        return re.findall(r"{(\w+)}", self.path)


OPERATIONS: dict[str, Operation] = {}


def operation(route: str, permission: Permission, **options: Any) -> Callable[[Handler], Handler]:
    """Serve `handler(call, *objects)` at a route such as "POST rounds/{round}/moves/".

    `annie.api.path_objects` gives the objects. The handler's name and docstring are published.
    """

    def register(handler: Handler) -> Handler:
        method, _, path = route.partition(" ")
        declared = Operation(handler, method, path, permission, **options)
        if OPERATIONS.setdefault(declared.name, declared) is not declared:
            raise ValueError(f"Two operations are called {declared.name}.")
        return handler

    return register
