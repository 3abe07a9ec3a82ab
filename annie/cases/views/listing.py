from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import urlencode

from annie.cases.bulk_actions import ACTIONS
from annie.cases.encrypted_search import encrypt_search
from annie.cases.filters import CaseFilter
from annie.cases.models import Case
from annie.cases.names import case_names
from annie.cases.open_rounds import RoundLink, open_rounds
from annie.cases.services.browsing import record_browsing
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
    context = {
        "form": filterset.form,
        "more": more,
        "more_used": sum(bool(field.data) for field in more),
        "filtered": any(field.data for field in filterset.form.visible_fields()),
        "unmatched": filterset.unmatched_numbers(),
        "sort": request.GET.get("sort", ""),
        "page": page,
        "rows": [
            Row(cases[pk], country_name(cases[pk].nationality), rounds.get(pk), names.get(pk, ""))
            for pk in ids
            if pk in cases
        ],
        "actions": ACTIONS,
        "today": timezone.localdate(),
    }
    return render(request, "cases/list.html", context)


def _address_of_search(request: HttpRequest) -> str:
    """Where names are kept the filters are posted, so that no name appears in an address."""
    query = {key: text for key in CaseFilter.base_filters if (text := request.POST.get(key))}
    if "q" in query:
        query["find"] = encrypt_search(query.pop("q"))
    return f"{agency_url('cases:list')}?{urlencode(query)}"
