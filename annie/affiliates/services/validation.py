from django.core.exceptions import ValidationError
from django.db import models

from annie.common.errors import Refused


def require_valid(row: models.Model) -> None:
    """Lengths, ranges and choices, which SQLite would let through and PostgreSQL would raise on."""
    try:
        row.clean_fields(exclude={"agency"})
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        label = field.replace("_", " ").capitalize()
        raise Refused(f"{label}: {messages[0]}", field=field) from None
