"""Asking about a family, and answering."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from annie.cases.services.notes import record_view
from annie.referrals.forms import QuestionForm, ReplyForm
from annie.referrals.models import Question
from annie.referrals.selectors import find_family
from annie.referrals.services.questions import answer_question, ask_question
from annie.referrals.views.form_page import family_form_page
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on


@agency_view(Permission.ASK_AGENCY, FORM)
def ask(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case, form = find_family(pk), QuestionForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            ask_question(actor=actor, case=case, **form.cleaned_data)
            messages.success(request, "Your question is sent. You will be told of the answer.")
            return redirect_to("referrals:family", pk)
    return family_form_page(request, case, form, title=f"Ask {actor.agency}", submit="Send")


@agency_view(Permission.EDIT_CASES, FORM)
def reply(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    question, form = get_object_or_404(Question.objects, pk=pk), ReplyForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            answer_question(actor=actor, question=question, **form.cleaned_data)
            messages.success(request, f"Your answer is sent to {question.affiliate}.")
            return redirect_to("referrals:list")
    record_view(actor=actor, case=question.case)
    title, lead = f"Answer {question.affiliate}", f"They asked: “{question.text}”"
    return family_form_page(request, question.case, form, title=title, lead=lead, submit="Send")
