"""The fields of a flight, which cases and families share."""

from datetime import time
from typing import Any

from rest_framework import serializers as s

from annie.api.framework.serializers import Body
from annie.records.travel import LONGEST


class LocalTime(s.TimeField):
    def __init__(self, **options: Any) -> None:
        # The formats are spelled out, since the default would drop a zone without a word.
        super().__init__(
            input_formats=["%H:%M", "%H:%M:%S"],
            allow_null=True,
            help_text="The time of landing, local to the airport and with no zone.",
            **options,
        )

    def to_internal_value(self, value: Any) -> time:
        return super().to_internal_value(str(value))


class FlightBody(Body):
    flight = s.CharField(required=False, allow_blank=True, max_length=LONGEST["flight"])
    airport = s.CharField(required=False, allow_blank=True, max_length=LONGEST["airport"])
    time = LocalTime(required=False)
