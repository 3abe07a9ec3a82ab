"""How a request's body is read."""

from typing import IO, Any

from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import JSONParser
from rest_framework.utils import json

from annie.api.framework.errors import TooLarge

MOST_JSON_BYTES = 2 * 2**20


class BoundedJsonParser(JSONParser):
    def parse(self, stream: IO[Any], *args: Any, **kwargs: Any) -> Any:
        content = stream.read(MOST_JSON_BYTES + 1)
        if len(content) > MOST_JSON_BYTES:
            raise TooLarge("A JSON body can have up to 2 MB. Send it in parts, or import a file.")
        try:
            return json.loads(content.decode("utf-8-sig"))
        except RecursionError:
            raise ParseError("The body is nested too deeply.") from None
        except ValueError as error:
            raise ParseError(f"The body is not JSON in UTF-8: {error}") from None


class AlwaysJson(DefaultContentNegotiation):
    """`Accept` is passed over, so that asking for a file still gets an error that can be read."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type
