from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import urlencode

from annie.cases.bulk_actions import ACTIONS
from annie.cases.encrypted_search import encrypt_search
from annie.cases.filters import CaseFilter, encrypted_name
from annie.cases.models import Case, Member
from annie.cases.names import case_names
from annie.cases.open_rounds import RoundLink, open_rounds
from annie.cases.services.browsing import record_browsing
from annie.records.own_fields import Holder, OwnField
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view
from annie.ui.pagination import page_of
from annie.vocabulary.countries import country_name

_ALWAYS_VISIBLE = ("q", "status", "affiliate")


@dataclass(frozen=True)
class Row:
    case: Case
    nationality: str
    round: RoundLink | None
    name: str
    own_cells: list[str]


@agency_view(Permission.VIEW_CASES, FORM)
def case_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    if request.method == "POST":
        return redirect(_address_of_search(request))
    record_browsing(actor=actor, where="the case list")
    filterset = CaseFilter(request.GET)
    # Sorting and skipping bare ids is far quicker than whole rows with their joins.
    page = page_of(request, filterset.qs.values_list("pk", flat=True))
    ids = list(page)
    cases = Case.objects.select_related("affiliate", "tied_to").in_bulk(ids)
    names = case_names(ids)
    rounds = open_rounds().rounds_of(ids)
    more = [field for field in filterset.form.visible_fields() if field.name not in _ALWAYS_VISIBLE]
    more += filterset.own.visible_fields()
    listed = [field for field in filterset.own_fields if field.listed]
    own = _own_cells(cases.values(), listed)
    context = {
        "own_columns": listed,
        "own_errors": filterset.own.non_field_errors(),
        "posts_filters": actor.agency.keeps_names or filterset.own.text_names(),
        "form": filterset.form,
        "more": more,
        "more_used": sum(bool(field.data) for field in more),
        "filtered": any(field.data for field in (*filterset.form.visible_fields(), *more)),
        "unmatched": filterset.unmatched_numbers(),
        "sort": request.GET.get("sort", ""),
        "page": page,
        "rows": [
            Row(
                cases[pk],
                country_name(cases[pk].nationality),
                rounds.get(pk),
                names.get(pk, ""),
                own[pk],
            )
            for pk in ids
            if pk in cases
        ],
        "actions": ACTIONS,
        "today": timezone.localdate(),
    }
    return render(request, "cases/list.html", context)


def _own_cells(cases: Iterable[Case], fields: Sequence[OwnField]) -> dict[int, list[str]]:
    """Return each case's cells. A field on members lists their different values."""
    held: dict[int, list[dict[str, Any]]] = {case.pk: [case.own_values] for case in cases}
    if any(field.holder == Holder.MEMBER for field in fields):
        for pk, values in Member.objects.filter(case__in=held).values_list("case", "own_values"):
            held[pk].append(values)
    return {
        pk: [
            "; ".join(dict.fromkeys(f.display(each[f.key]) for each in values if f.key in each))
            for f in fields
        ]
        for pk, values in held.items()
    }


def _address_of_search(request: HttpRequest) -> str:
    """Filters that take a name or free text are posted, so that none appears in an address."""
    own = CaseFilter(QueryDict()).own
    names = (*CaseFilter.base_filters, *own.fields)
    query = {key: text for key in names if (text := request.POST.get(key))}
    for name in ("q", *own.text_names()):
        if name in query:
            query[encrypted_name(name)] = encrypt_search(query.pop(name))
    return f"{agency_url('cases:list')}?{urlencode(query)}"
