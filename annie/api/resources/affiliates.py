from typing import Any

from rest_framework import serializers as s

from annie.affiliates.models import OLDEST_AGE, Affiliate, Service
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.counted_services import save_service
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Body, Named, Revision, texts
from annie.api.framework.staleness import at_revision, revision_by_trail
from annie.api.serializers.criteria import FIELD_HELP, VALUES_HELP, given_field, given_values
from annie.api.serializers.own_fields import OwnFieldQuery, given_own_values, own_values
from annie.common.limits import max_length
from annie.records.own_fields import Holder
from annie.tenancy.roles import Permission

TAG = "Affiliates"
VIEW, EDIT = Permission.VIEW_AFFILIATES, Permission.EDIT_AFFILIATES
_LONGEST_NAME = max_length(Affiliate, "name")
_SPELLINGS = "Other names that files use for it."
_ANY = "Those that it supports. Null means any."
_COUNTRIES = f"ISO 3166 alpha-3 codes. {_ANY}"


def _names(help_text: str, **options: Any) -> s.ListField:
    name = s.CharField(max_length=200)
    return s.ListField(child=name, max_length=1000, required=False, help_text=help_text, **options)


def _contact(name: str) -> s.CharField:
    return s.CharField(max_length=max_length(Affiliate, name), required=False, allow_blank=True)


def _age() -> s.IntegerField:
    return s.IntegerField(min_value=0, max_value=OLDEST_AGE, allow_null=True, required=False)


def _revision_of(service: Service) -> int:
    return revision_by_trail("service.changed", service.pk)


class AffiliateSerializer(Named):
    spellings = texts(help_text=_SPELLINGS)
    status = s.ChoiceField(Affiliate.Status.values)
    languages = texts(allow_null=True, help_text=_ANY)
    nationalities = texts(allow_null=True, help_text=_COUNTRIES)
    medical_needs = texts(allow_null=True, help_text=_ANY)
    single_parents = s.BooleanField()
    large_families = s.BooleanField()
    own_values = own_values()
    city = s.CharField()
    region = s.CharField()
    contact_name = s.CharField()
    contact_email = s.CharField()
    contact_phone = s.CharField()
    revision = s.IntegerField()


class NewAffiliate(Body):
    name = s.CharField(max_length=_LONGEST_NAME)
    spellings = _names(_SPELLINGS)
    status = s.ChoiceField(Affiliate.Status.values, required=False)
    languages = _names(_ANY, allow_null=True)
    nationalities = _names(_COUNTRIES, allow_null=True)
    medical_needs = _names(_ANY, allow_null=True)
    single_parents = s.BooleanField(required=False)
    large_families = s.BooleanField(required=False)
    own_values = given_own_values()
    city = _contact("city")
    region = _contact("region")
    contact_name = _contact("contact_name")
    contact_email = _contact("contact_email")
    contact_phone = _contact("contact_phone")


class AffiliateChange(NewAffiliate):
    name = s.CharField(max_length=_LONGEST_NAME, required=False)
    revision = Revision()


class AffiliateQuery(OwnFieldQuery, Paging):
    holders = (Holder.AFFILIATE,)

    name = s.CharField(required=False, max_length=_LONGEST_NAME, source="name__iexact")
    status = s.ChoiceField(Affiliate.Status.values, required=False)


class ServiceSerializer(Named):
    rule = s.ChoiceField(Service.Rule.values)
    age_from = s.IntegerField(allow_null=True)
    age_to = s.IntegerField(allow_null=True)
    field = s.CharField(help_text=f"{FIELD_HELP} Empty unless the rule reads one.")
    values = texts(help_text=VALUES_HELP)
    at_least = s.FloatField(allow_null=True)
    at_most = s.FloatField(allow_null=True)
    description = s.CharField(help_text="How a case's need follows from its members.")
    retired = s.BooleanField()
    revision = s.SerializerMethodField()

    def get_revision(self, service: Service) -> int:
        return _revision_of(service)


class NewService(Body):
    name = s.CharField(max_length=max_length(Service, "name"))
    rule = s.ChoiceField(Service.Rule.values)
    age_from = _age()
    age_to = _age()
    field = given_field(required=False, allow_blank=True)
    values = given_values()
    at_least = s.FloatField(allow_null=True, required=False, help_text="For a number field.")
    at_most = s.FloatField(allow_null=True, required=False, help_text="For a number field.")


class ServiceChange(NewService):
    name = s.CharField(max_length=max_length(Service, "name"), required=False)
    rule = s.ChoiceField(Service.Rule.values, required=False)
    retired = s.BooleanField(required=False)
    revision = Revision()


@operation("GET affiliates/", VIEW, query=AffiliateQuery, returns=page_of(AffiliateSerializer))
def list_affiliates(call: Call) -> Any:
    """List affiliates."""
    filters = filters_of(call)
    own = filters.pop("own_filter", None)
    rows = Affiliate.objects.filter(**filters)
    return page(call, own.narrow(rows) if own else rows)


@operation("POST affiliates/", EDIT, body=NewAffiliate, returns=AffiliateSerializer, status=201)
def add_affiliate(call: Call) -> Affiliate:
    """Add an affiliate.

    It is active and supports everything, unless you say otherwise.
    """
    return save_affiliate(actor=call.actor, **call.body)


@operation("GET affiliates/{affiliate}/", VIEW, returns=AffiliateSerializer)
def get_affiliate(call: Call, affiliate: Affiliate) -> Affiliate:
    """Read an affiliate."""
    return affiliate


@operation("PATCH affiliates/{affiliate}/", EDIT, body=AffiliateChange, returns=AffiliateSerializer)
def change_affiliate(call: Call, affiliate: Affiliate) -> Affiliate:
    """Change, pause or retire an affiliate."""
    return save_affiliate(actor=call.actor, affiliate=affiliate, **call.body)


@operation("GET services/", VIEW, query=Paging, returns=page_of(ServiceSerializer))
def list_services(call: Call) -> Any:
    """List what the agency counts at each affiliate, besides people."""
    return page(call, Service.objects.all())


@operation("POST services/", EDIT, body=NewService, returns=ServiceSerializer, status=201)
def add_service(call: Call) -> Service:
    """Start to count a service."""
    return save_service(actor=call.actor, **call.body)


@operation("GET services/{service}/", VIEW, returns=ServiceSerializer)
def get_service(call: Call, service: Service) -> Service:
    """Read a service."""
    return service


@operation("PATCH services/{service}/", EDIT, body=ServiceChange, returns=ServiceSerializer)
def change_service(call: Call, service: Service) -> Service:
    """Change or retire a service."""
    with at_revision(call, EDIT, "This service", lambda: _revision_of(service)) as values:
        return save_service(actor=call.actor, service=service, **values)
