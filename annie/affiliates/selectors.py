from collections.abc import Iterable

from django.db.models import BigIntegerField, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce

from annie.affiliates.models import PEOPLE, Affiliate, CapacityApproval, Service, SupportDefinition
from annie.fields.models import FieldDefinition
from annie.fields.selectors import own_fields
from annie.records.criteria import MatchField, match_fields
from annie.records.own_supports import OwnSupport


def working_affiliates() -> QuerySet[Affiliate]:
    """Those that are not retired. A paused one is among them."""
    return Affiliate.objects.exclude(status=Affiliate.Status.RETIRED)


def counted_services() -> list[Service]:
    """The services in use. The first is people, which is always counted and has no row."""
    return [Service(name=PEOPLE), *Service.objects.filter(retired=False)]


def matchable_fields() -> dict[str, MatchField]:
    """The fields that supports and counted services can read, retired ones included, by name."""
    return match_fields(own_fields(with_retired=True))


def own_supports(rows: Iterable[SupportDefinition] | None = None) -> list[OwnSupport]:
    """The agency's own supports that apply, or else those of `rows`."""
    rows = list(SupportDefinition.objects.filter(retired=False) if rows is None else rows)
    if not rows:
        return []
    fields = {each.pk: each.as_field() for each in FieldDefinition.objects.all()}
    sources = match_fields(fields.values())
    supports = []
    for row in rows:
        source = sources[row.field]
        # PostgreSQL does not keep the order of a JSON object's keys.
        values = {key: row.values[key] for key in source.choices if key in row.values}
        offered_in = fields[row.offered_in_id]
        supports.append(OwnSupport(row.pk, row.name, source, values, offered_in, row.retired))
    return supports


def approved_capacity(fiscal_year: int) -> dict[tuple[int, str], int]:
    """The figures that bind, by affiliate id and service key."""
    approvals = CapacityApproval.objects.filter(
        fiscal_year=fiscal_year, state=CapacityApproval.State.APPROVED
    )
    # A request replaces any that still waits, so the newest approved row is also the last decided.
    rows = approvals.order_by("pk").values_list("affiliate_id", "service_id", "amount")
    return {(affiliate, str(service or PEOPLE)): amount for affiliate, service, amount in rows}


def capacity_requests() -> QuerySet[CapacityApproval]:
    """All requests, newest first, with the rows that a list of them shows."""
    related = ("affiliate", "service", "requested_by", "decided_by")
    return CapacityApproval.objects.select_related(*related).order_by("-pk")


def capacity_requests_waiting() -> QuerySet[CapacityApproval]:
    waiting = capacity_requests().filter(state=CapacityApproval.State.REQUESTED)
    return waiting.order_by("fiscal_year", "affiliate__name", "pk")


def requested_capacity(fiscal_year: int) -> dict[tuple[int, str], int]:
    """The figures that wait for a decision, by affiliate id and service key."""
    waiting = capacity_requests_waiting().filter(fiscal_year=fiscal_year)
    return {(each.affiliate_id, each.service_key): each.amount for each in waiting}


def with_binding_figure(requests: QuerySet[CapacityApproval]) -> QuerySet[CapacityApproval]:
    """Annotate each request with `binding`, the approved figure that it would replace, if any."""
    approved = CapacityApproval.objects.alias(
        counts=Coalesce("service_id", 0, output_field=BigIntegerField())
    ).filter(
        state=CapacityApproval.State.APPROVED,
        affiliate=OuterRef("affiliate"),
        fiscal_year=OuterRef("fiscal_year"),
        counts=Coalesce(OuterRef("service_id"), 0, output_field=BigIntegerField()),
    )
    return requests.annotate(binding=Subquery(approved.order_by("-pk").values("amount")[:1]))
