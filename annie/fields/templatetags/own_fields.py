from typing import Any

from django import template

from annie.records.own_fields import OwnField

register = template.Library()


@register.filter
def own_value(holder: Any, field: OwnField) -> str:
    return field.display(holder.own_values.get(field.key))
