from typing import Any

from rest_framework import serializers as s

from annie.affiliates.models import SupportDefinition
from annie.affiliates.services import supports
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, page, page_of
from annie.api.framework.serializers import Body, Named, Revision, texts
from annie.api.serializers.criteria import FIELD_HELP, VALUES_HELP, given_field, given_values
from annie.common.errors import Refused
from annie.common.limits import max_length
from annie.fields.models import FieldDefinition
from annie.tenancy.roles import Permission

TAG = "Affiliates"
VIEW, EDIT = Permission.VIEW_AFFILIATES, Permission.EDIT_AFFILIATES
_LONGEST_NAME = max_length(SupportDefinition, "name")
_OFFERS = "The key of the field on affiliates that holds what each offers."


class SupportSerializer(Named):
    field = s.CharField(help_text=FIELD_HELP)
    values = texts(help_text=VALUES_HELP)
    offered_in = s.CharField(source="offered_in.key", help_text=_OFFERS)
    retired = s.BooleanField()
    revision = s.IntegerField()


class NewSupport(Body):
    name = s.CharField(max_length=_LONGEST_NAME)
    field = given_field()
    values = given_values()
    offered_in = s.CharField(max_length=50, required=False, help_text=f"{_OFFERS} Else a new one.")


class SupportChange(Body):
    name = s.CharField(max_length=_LONGEST_NAME, required=False)
    values = given_values()
    retired = s.BooleanField(required=False)
    revision = Revision()


@operation("GET supports/", VIEW, query=Paging, returns=page_of(SupportSerializer))
def list_supports(call: Call) -> Any:
    """List the supports that the agency has made from fields."""
    return page(call, SupportDefinition.objects.select_related("offered_in"))


@operation("POST supports/", EDIT, body=NewSupport, returns=SupportSerializer, status=201)
def add_support(call: Call) -> SupportDefinition:
    """Send cases with a need only where it is offered.

    It applies at once. An affiliate with no value does not offer it or, for a number, has no limit.
    """
    given = dict(call.body)
    if key := given.get("offered_in"):
        given["offered_in"] = FieldDefinition.objects.filter(key=key).first()
        if given["offered_in"] is None:
            raise Refused(f"There is no field with the key “{key}”.", field="offered_in")
    return supports.add_support(actor=call.actor, **given)


@operation("GET supports/{support}/", VIEW, returns=SupportSerializer)
def get_support(call: Call, support: SupportDefinition) -> SupportDefinition:
    """Read a support."""
    return support


@operation("PATCH supports/{support}/", EDIT, body=SupportChange, returns=SupportSerializer)
def change_support(call: Call, support: SupportDefinition) -> SupportDefinition:
    """Change or retire a support."""
    return supports.change_support(actor=call.actor, support=support, **call.body)
