from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.affiliates.criteria_forms import CountedServiceForm
from annie.affiliates.models import Service
from annie.affiliates.selectors import capacity_requests_waiting
from annie.affiliates.services.counted_services import save_service
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to


@agency_view(Permission.VIEW_AFFILIATES)
def service_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {"services": Service.objects.all(), "waiting": capacity_requests_waiting().count()}
    return render(request, "affiliates/services.html", context)


@agency_view(Permission.EDIT_AFFILIATES, FORM)
def edit(request: HttpRequest, actor: Actor, pk: int | None = None) -> HttpResponse:
    service = None if pk is None else get_object_or_404(Service.objects, pk=pk)
    form = CountedServiceForm(request.POST or None, service)
    if form.is_valid():
        try:
            saved = save_service(actor=actor, service=service, **form.values())
            messages.success(request, f"“{saved}” is saved.")
            return redirect_to("affiliates:services")
        except Refused as refusal:
            form.show_refusal(refusal.field, refusal.message)
    context = {
        "title": f"Edit “{service}”" if service else "Add a counted service",
        "lead": "It limits an affiliate only once a figure for it is approved there.",
        "form": form,
        "submit": "Save" if service else "Add service",
        "cancel_url": agency_url("affiliates:services"),
        "crumb": "Counted services",
        "section": "affiliates",
    }
    return render(request, "affiliates/service_form.html", context)
