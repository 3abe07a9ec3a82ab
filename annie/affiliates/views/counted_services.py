from django.contrib import messages
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.affiliates.forms import ServiceForm
from annie.affiliates.models import Service
from annie.affiliates.selectors import capacity_requests_waiting
from annie.affiliates.services.counted_services import save_service
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import refusals_on


@agency_view(Permission.VIEW_AFFILIATES)
def service_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {"services": Service.objects.all(), "waiting": capacity_requests_waiting().count()}
    return render(request, "affiliates/services.html", context)


@agency_view(Permission.EDIT_AFFILIATES, FORM)
def edit(request: HttpRequest, actor: Actor, pk: int | None = None) -> HttpResponse:
    service = None if pk is None else get_object_or_404(Service.objects, pk=pk)
    form = ServiceForm(request.POST or None, initial=model_to_dict(service) if service else None)
    if service is None:
        del form.fields["retired"]
    if form.is_valid():
        with refusals_on(form):
            saved = save_service(actor=actor, service=service, **form.cleaned_data)
            messages.success(request, f"“{saved}” is saved.")
            return redirect_to("affiliates:services")
    context = {
        "title": f"Edit “{service}”" if service else "Add a counted service",
        "lead": "It limits an affiliate only once a figure for it is approved there.",
        "form": form,
        "submit": "Save" if service else "Add service",
        "cancel_url": agency_url("affiliates:services"),
        "crumb": "Counted services",
        "section": "affiliates",
    }
    return render(request, "affiliates/form_page.html", context)
