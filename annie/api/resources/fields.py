from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, page, page_of
from annie.api.framework.serializers import Answer, Body, Revision, bounded, several
from annie.fields import services
from annie.fields.checks import MOST_FIELDS
from annie.fields.models import FieldDefinition
from annie.records.own_fields import LONGEST_LABEL, MOST_CHOICES, Choice, FieldType, Holder
from annie.tenancy.roles import Permission

TAG = "Fields"
DEFINE = Permission.DEFINE_FIELDS
_KEY = "Its key in values and filters. It never changes."


def _label(**options: Any) -> Any:
    return s.CharField(max_length=LONGEST_LABEL, **options)


class FieldChoice(Answer):
    key = s.CharField(help_text=_KEY)
    label = _label()
    retired = s.BooleanField()


class OwnFieldSerializer(Answer):
    id = s.IntegerField()
    key = s.CharField(help_text=_KEY)
    label = _label()
    holder = s.ChoiceField([each.value for each in Holder])
    type = s.ChoiceField([each.value for each in FieldType])
    choices = FieldChoice(many=True)
    position = s.IntegerField(help_text="Pages show the lowest first.")
    listed = s.BooleanField(help_text="Whether it is a column in lists.")
    retired = s.BooleanField()
    revision = s.IntegerField()


class NewOwnField(Body):
    label = _label()
    holder = s.ChoiceField([each.value for each in Holder])
    type = s.ChoiceField([each.value for each in FieldType])
    choices = s.ListField(child=_label(), max_length=MOST_CHOICES, required=False)
    listed = s.BooleanField(required=False)


class GivenFieldChoice(Body):
    key = s.CharField(max_length=50, default="", help_text="Leave it out for a new choice.")
    label = _label()
    retired = s.BooleanField(default=False)


class OwnFieldChange(Body):
    revision = Revision()
    label = _label(required=False)
    choices = several(
        GivenFieldChoice,
        MOST_CHOICES,
        least=0,
        required=False,
        help_text="In their order. One that is left out is retired.",
    )
    listed = s.BooleanField(required=False)
    retired = s.BooleanField(required=False)


class OwnFieldMove(Body):
    place = bounded(1, MOST_FIELDS, help_text="Among the fields in use on the same holder.")


@operation(
    "GET fields/", Permission.VIEW_AFFILIATES, query=Paging, returns=page_of(OwnFieldSerializer)
)
def list_fields(call: Call) -> Any:
    """List the agency's own fields.

    Those who may not read cases get the fields on affiliates only.

    Lists of cases and of affiliates take a filter `own_<key>` for each field: a choice's key,
    `true`, `false`, part of a text, or `-` for not recorded. A number has `own_<key>.from` and
    `own_<key>.to`.
    """
    rows = FieldDefinition.objects.all()
    if not call.actor.can(Permission.VIEW_CASES):
        rows = rows.filter(holder=Holder.AFFILIATE)
    return page(call, rows)


@operation("POST fields/", DEFINE, body=NewOwnField, returns=OwnFieldSerializer, status=201)
def add_field(call: Call) -> FieldDefinition:
    """Define a field on members, cases or affiliates."""
    return services.add_field(actor=call.actor, **call.body)


@operation("GET fields/{field}/", DEFINE, returns=OwnFieldSerializer)
def get_field(call: Call, field: FieldDefinition) -> FieldDefinition:
    """Read a field."""
    return field


@operation("PATCH fields/{field}/", DEFINE, body=OwnFieldChange, returns=OwnFieldSerializer)
def change_field(call: Call, field: FieldDefinition) -> FieldDefinition:
    """Rename, retire or restore a field, or change its choices. Its values are kept."""
    values = dict(call.body)
    if "choices" in values:
        values["choices"] = [Choice(**each) for each in values["choices"]]
    return services.change_field(actor=call.actor, field=field, **values)


@operation("POST fields/{field}/move/", DEFINE, body=OwnFieldMove, status=204)
def move_field(call: Call, field: FieldDefinition) -> None:
    """Change a field's place in forms, pages and files."""
    services.move_field(actor=call.actor, field=field, **call.body)
