"""The list of what is due, ticking a task, and editing the agency's checklist."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from annie.affiliates.fields import as_id
from annie.affiliates.models import Affiliate
from annie.cases.services.browsing import record_browsing
from annie.referrals.checklist_forms import ItemForm
from annie.referrals.checklist_models import Task
from annie.referrals.checklists import SOON, checklist, overdue_tasks, tasks, tasks_due
from annie.referrals.family_outcomes import referred_outcomes_due
from annie.referrals.services import checklists as services
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_back, redirect_to
from annie.ui.forms import posted, refusals_on
from annie.ui.pagination import page_of


@agency_view(Permission.VIEW_FAMILIES)
def due(request: HttpRequest, actor: Actor) -> HttpResponse:
    record_browsing(actor=actor, where="the list of tasks", permission=Permission.VIEW_FAMILIES)
    chosen = as_id(request.GET["affiliate"]) if request.GET.get("affiliate") else None
    at = {} if chosen is None else {"affiliate": get_object_or_404(Affiliate.objects, pk=chosen)}
    outcomes = referred_outcomes_due().filter(**at).select_related("affiliate")
    show_outcomes = request.GET.get("show") == "outcomes"
    context = {
        "page": page_of(request, outcomes if show_outcomes else tasks_due().filter(**at)),
        "show_outcomes": show_outcomes,
        "outcomes": outcomes.count(),
        "overdue": overdue_tasks().filter(**at).count(),
        "affiliates": Affiliate.objects.order_by("name"),
        "chosen": chosen,
        "has_checklist": checklist().exists(),
        "today": timezone.localdate(),
        "soon": SOON,
    }
    return render(request, "referrals/tasks.html", context)


@agency_view(Permission.RECORD_PROGRESS, POST)
def mark(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    task, state = get_object_or_404(tasks(), pk=pk), request.POST.get("state", "")
    services.set_task_state(actor=actor, task=task, state=state)
    if "from_list" not in request.POST:
        # The anchor keeps their place on a long page, where the row itself shows the change.
        return redirect(f"{agency_url('referrals:family', task.case_id)}#task-{pk}")
    marked = f"“{task.item}” is marked as {Task.State(state).label.lower()} for case {task.case}."
    messages.success(request, f"{marked} You can undo that on the family's page.")
    return redirect_back(request)


@agency_view(Permission.EDIT_CASES)
def items(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "referrals/checklist.html", {"items": checklist()})


@agency_view(Permission.EDIT_CASES, POST)
def start(request: HttpRequest, actor: Actor) -> HttpResponse:
    services.start_checklist(actor=actor)
    messages.success(request, "Each family that is on its way now has these tasks.")
    return redirect_to("referrals:checklist")


@agency_view(Permission.EDIT_CASES, FORM)
def edit(request: HttpRequest, actor: Actor, pk: int | None = None) -> HttpResponse:
    item = None if pk is None else get_object_or_404(checklist(), pk=pk)
    form = ItemForm(posted(request), item)
    if form.is_valid():
        with refusals_on(form):
            title, days = form.cleaned_data["title"], form.days_after_arrival
            saved = services.save_checklist_item(actor=actor, item=item, title=title, days=days)
            messages.success(request, f"“{saved}” is saved.")
            return redirect_to("referrals:checklist")
    context = {
        "form": form,
        "title": "Change an item" if item else "Add an item",
        "lead": "The change reaches every family that has this task."
        if item
        else "Families that already have tasks get it too, unless it would be overdue at once.",
        "submit": "Save",
        "crumb": "Checklist",
        "cancel_url": agency_url("referrals:checklist"),
    }
    return render(request, "referrals/form_page.html", context)


@agency_view(Permission.EDIT_CASES, FORM)
def remove(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    item = get_object_or_404(checklist(), pk=pk)
    if request.method == "POST":
        services.remove_checklist_item(actor=actor, item=item)
        messages.success(request, f"“{item}” is removed.")
        return redirect_to("referrals:checklist")
    context = {
        "form": "",
        "title": f"Remove “{item}”",
        "lead": "It goes from every family for which it is still to do. Ticks are kept.",
        "submit": "Remove",
        "crumb": "Checklist",
        "cancel_url": agency_url("referrals:checklist"),
    }
    return render(request, "referrals/form_page.html", context)
