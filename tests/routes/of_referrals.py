from annie.affiliates.services.capacity import Figure
from annie.cases.services.constraints import set_tie
from annie.records.cases import Condition
from annie.referrals.checklists import tasks_of
from annie.referrals.services.checklists import set_task_state
from annie.referrals.services.proposals import propose_capacity, propose_change
from annie.referrals.services.questions import ask_question
from annie.tenancy.actor import Actor
from annie.tenancy.models import User
from tests.cases.families import adult, family, placed
from tests.referrals.referring import decline, referral_of, staff_of
from tests.routes.table import AFFILIATES, CASE_WORKERS, OFFICERS, PERSONAL, ApiRoute, Route

_FAMILY, _REFERRAL = ("family",), ("referral",)
ROUTES = [
    Route("referrals:families", CASE_WORKERS),
    Route("referrals:family", CASE_WORKERS, _FAMILY),
    Route("referrals:sheet", CASE_WORKERS, _FAMILY),
    Route("referrals:ask", AFFILIATES, _FAMILY, "post"),
    Route("referrals:accept", CASE_WORKERS, _REFERRAL, "post"),
    Route("referrals:decline", CASE_WORKERS, _REFERRAL),
    Route("referrals:list", OFFICERS),
    Route("referrals:reply", OFFICERS, ("question",)),
    Route("referrals:decide", OFFICERS, ("declined_tie",)),
    Route("referrals:record_arrival", CASE_WORKERS, _FAMILY),
    Route("referrals:correct_arrival", CASE_WORKERS, _FAMILY),
    Route("referrals:outcomes", CASE_WORKERS, _FAMILY),
    Route("referrals:tasks", CASE_WORKERS),
    Route("referrals:mark_task", CASE_WORKERS, ("task",), "post"),
    Route("referrals:checklist", OFFICERS),
    Route("referrals:start_checklist", OFFICERS, method="post"),
    Route("referrals:add_item", OFFICERS),
    Route("referrals:change_item", OFFICERS, ("item",)),
    Route("referrals:remove_item", OFFICERS, ("item",)),
    ApiRoute("list_tasks", CASE_WORKERS),
    ApiRoute("mark_task", CASE_WORKERS, ("task",)),
    ApiRoute("list_checklist", CASE_WORKERS),
    ApiRoute("add_checklist_item", OFFICERS),
    ApiRoute("start_checklist", OFFICERS),
    ApiRoute("change_checklist_item", OFFICERS, ("item",)),
    ApiRoute("remove_checklist_item", OFFICERS, ("item",)),
    ApiRoute("record_family_arrival", CASE_WORKERS, _FAMILY),
    ApiRoute("correct_family_arrival", CASE_WORKERS, _FAMILY),
    ApiRoute("list_families_with_outcomes_due", CASE_WORKERS),
    ApiRoute("list_family_outcomes", CASE_WORKERS, _FAMILY),
    ApiRoute("record_family_outcomes", CASE_WORKERS, _FAMILY),
    ApiRoute("list_referrals", CASE_WORKERS),
    ApiRoute("get_referral", CASE_WORKERS, _REFERRAL),
    ApiRoute("accept_referral", CASE_WORKERS, _REFERRAL),
    ApiRoute("decline_referral", CASE_WORKERS, _REFERRAL),
    ApiRoute("list_declines_to_decide", OFFICERS),
    ApiRoute("decide_decline", OFFICERS, ("declined_tie",)),
    ApiRoute("list_families", CASE_WORKERS),
    ApiRoute("get_referral_sheet", CASE_WORKERS, _FAMILY),
    ApiRoute("list_family_questions", CASE_WORKERS, _FAMILY),
    ApiRoute("ask_question", AFFILIATES, _FAMILY),
    ApiRoute("list_open_questions", CASE_WORKERS),
    ApiRoute("answer_question", OFFICERS, ("question",)),
]


def staff(team):
    """The member of staff that `populate` adds."""
    user = User.objects.get(email=f"staff@{team.agency.slug}.example")
    return Actor.member(user, team.agency.slug)


def referred(team, place, actor, number):
    """Place a family, and return its URL arguments. Add any new kind of object here."""
    member = adult(conditions=(Condition(PERSONAL),))
    case = placed(team, place, family(team, member, number=number))
    question = ask_question(actor=actor, case=case, text=f"{PERSONAL} in {number}?")
    task = tasks_of(case).first()
    set_task_state(actor=actor, task=task, state="done")
    return {
        "family": case.pk,
        "task": task.pk,
        "item": task.item_id,
        "referral": referral_of(case).pk,
        "question": question.pk,
    }


def proposed(team, place, actor):
    why = f"{PERSONAL} at {place}"
    proposal = propose_change(actor=actor, affiliate=place, facts={"languages": []}, reason=why)
    (figure,) = propose_capacity(actor=actor, figures=[Figure(place, team.year, 33, reason=why)])
    return {"own_affiliate": place.pk, "proposal": proposal.pk, "proposed_figure": figure.pk}


def populate(team):
    place = team.affiliate("Referton", 20)
    actor, tied = staff_of(team, place), placed(team, place, family(team, number="Referred-tied"))
    set_tie(actor=team.officer, case=tied, affiliate=place)
    declined = decline(actor, tied, note=PERSONAL)
    objects = referred(team, place, actor, "Referred-1") | proposed(team, place, actor)
    return {**objects, "declined_tie": declined.pk}
