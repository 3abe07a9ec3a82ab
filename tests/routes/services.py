"""Who may call each service, stated apart from the code that enforces it."""

from dataclasses import dataclass, field
from datetime import date
from unittest.mock import Mock

from annie.accounts.models import Invitation
from annie.affiliates.models import Affiliate, CapacityApproval, SupportDefinition
from annie.api.models import Token
from annie.cases.models import Case, Member
from annie.cases.services.intake import plan_cases
from annie.fields.services import add_field
from annie.imports.models import Import
from annie.jobs.models import Job
from annie.placements.models import Round
from annie.placements.objections.models import Objection
from annie.placements.rules import RoundRules
from annie.privacy.models import Archive
from annie.referrals.checklist_models import ChecklistItem, Task
from annie.referrals.models import Question, Referral
from annie.referrals.proposal_models import Proposal
from annie.reports.display.tables import Table
from annie.reports.models import Backtest
from annie.scoring.models import ScorerVersion, Series
from annie.tenancy.models import Membership, User
from annie.tenancy.roles import Permission
from tests.routes.table import (
    ADMINISTRATORS,
    AFFILIATES,
    CASE_WORKERS,
    EVERYONE,
    OFFICERS,
    OVERSEERS,
    READERS,
    SUPERVISORS,
)
from tests.scoring.histories import _trained


@dataclass(frozen=True)
class Service:
    """`arguments` are those that `usual_arguments` lacks, or has wrong for this service."""

    name: str
    roles: frozenset
    arguments: dict = field(default_factory=dict)
    only_reads: bool = False  # so it takes no lock, and does not read the role again


def each(roles, names):
    return [Service(name, roles) for name in names.split()]


_TABLE = Mock(Table, key="key", title="Title", header=["A"], exported_rows=[])
SERVICES = [
    *each(ADMINISTRATORS, "change_settings invite withdraw_invitation"),
    Service("add_member", frozenset()),  # Only the command line adds one without an invitation.
    *each(ADMINISTRATORS, "change_roles remove_member revoke_token"),
    Service("erase_former_member", ADMINISTRATORS, {"confirmation": "leaver@harbour.example"}),
    Service("make_token", EVERYONE),
    *each(CASE_WORKERS, "accept_referral decline_referral record_view"),
    Service("ask_question", AFFILIATES),
    *each(AFFILIATES, "propose_capacity withdraw_proposed_capacity withdraw_proposal"),
    Service("propose_change", AFFILIATES, {"facts": {}}),
    Service("decide_proposal", OFFICERS),
    *each(OFFICERS, "answer_question decide_decline record_objection answer_objection"),
    *each(OFFICERS, "save_affiliate save_service request_capacity withdraw_capacity"),
    Service("add_field", OFFICERS, {"label": "Trade", "holder": "case", "type": "text"}),
    *each(OFFICERS, "change_field move_field"),
    Service("add_support", OFFICERS, {"name": "rooms", "field": "size"}),
    Service("change_support", OFFICERS),
    Service("record_offers", OFFICERS, {"offers": {}}),
    Service("decide_capacity", SUPERVISORS),
    *each(OFFICERS, "save_cases prepare_saving add_outlines supply_scores add_note"),
    Service("plan_cases", OFFICERS, only_reads=True),
    *each(OFFICERS, "exclude_affiliate lift_exclusion set_tie"),
    Service("set_wishes", OFFICERS, {"ranks": {}}),
    Service("set_many_wishes", OFFICERS, {"wishes": {}}),
    *each(OFFICERS, "add_cross_reference remove_cross_reference"),
    *each(OFFICERS, "cancel_cases rebook_cases close_cases reopen_cases"),
    *each(ADMINISTRATORS, "define_outcome change_outcome retire_outcome choose_outcome"),
    *each(OFFICERS, "set_travel_date transfer_case"),
    *each(CASE_WORKERS, "record_arrival correct_arrival record_outcomes"),
    Service("set_task_state", CASE_WORKERS, {"state": "open"}),
    Service("save_checklist_item", OFFICERS, {"title": "Book an interpreter"}),
    *each(OFFICERS, "start_checklist remove_checklist_item"),
    Service("record_travel", OFFICERS | {"affiliate"}, {"travel": {}}),
    Service("transfer_case", SUPERVISORS, {"accepted": ["An obstacle"]}),
    *each(OFFICERS, "open_round add_cases remove_case change_rules rescore request_optimisation"),
    Service("move_case", OFFICERS, {"to": None}),
    *each(OFFICERS, "set_lock set_locks_at set_limits restore_recommendation undo redo"),
    *each(OFFICERS, "explain_overrides submit_round take_back_round discard_round"),
    *each(SUPERVISORS, "return_round approve_round"),
    Service("request_trade_off", OFFICERS),
    Service("choose_share", OFFICERS, {"keep": 95}),
    Service("set_usual_share", SUPERVISORS, {"keep": 95}),
    Service("export_placements", READERS),
    *each(OFFICERS, "set_forecast start_backtest cancel_backtest"),
    *each(OFFICERS, "request_training request_comparison request_drift_check remove_series"),
    Service("save_series", OFFICERS, {"series": {}}),
    Service("store_candidate", OFFICERS),
    *each(SUPERVISORS, "activate_scorer roll_back_scorer"),
    *each(OFFICERS, "start_import choose_source confirm_columns answer_questions check_again"),
    *each(OFFICERS, "examine commit_import discard_import explain_words change_words"),
    Service("describe_new_fields", OFFICERS, {"fields": {}}),
    *each(OFFICERS, "cancel_job stop_job_early"),
    Service("start_job", SUPERVISORS, {"kind": "privacy.archive", "subject": "archive"}),
    *each(SUPERVISORS, "request_archive take_archive export_case"),
    *each(SUPERVISORS, "erase_case erase_member erase_names set_retention"),
    *each(OVERSEERS, "request_check export_checkpoint"),
    Service("export", READERS, {"tables": [_TABLE], "key": "key", "about": "a year"}),
    Service("export_table", OVERSEERS, {"permission": Permission.VIEW_TRAIL}),
]

# Functions that take an actor and have no check of their own to test here, with the reason.
UNCHECKED = {
    "change": "It is the check.",
    "edit_board": "It opens the change for the board's services, which are listed.",
    "importing": "It only renames the actor's channel.",
    "mark_read": "It marks the actor's own notifications.",
    "record_browsing": "It logs a look at personal detail, and skips those who are shown none.",
    "require_listed_reason": "It is a step inside a change to a case.",
    "track_overrides": "It is a step inside a change to the board.",
}


def usual_arguments(team, objects):
    """By parameter name. `objects` are the ids that the routes' `populate` returns."""
    affiliate = Affiliate.objects.get(pk=objects["lane"])
    case = Case.objects.get(pk=objects["erasable"])
    return {
        "affiliate": affiliate,
        "to": affiliate,
        "archive": Archive.objects.get(pk=objects["archive"]),
        "backtest": Backtest.objects.get(pk=objects["running_backtest"]),
        "case": case,
        "case_id": objects["seated_case"],
        "case_ids": [case.pk],
        "other": Case.objects.get(pk=objects["cases_placed"]),
        "field": add_field(actor=team.officer, label="Notes", holder="case", type="text"),
        "place": 1,
        "import_": Import.objects.get(pk=objects["import"]),
        "invitation": Invitation.objects.get(pk=objects["invitation"]),
        "item": ChecklistItem.objects.get(pk=objects["item"]),
        "task": Task.objects.get(pk=objects["task"]),
        "job": Job.objects.get(pk=objects["job"]),
        "member": Member.objects.get(pk=objects["erasable_member"]),
        "membership": Membership.objects.get(user=team.officer.user),
        "objection": Objection.objects.get(pk=objects["objection"]),
        "plan": plan_cases(actor=team.officer, records=[]),
        "proposal": Proposal.objects.get(pk=objects["proposal"]),
        "question": Question.objects.get(pk=objects["question"]),
        "referral": Referral.objects.get(pk=objects["referral"]),
        "requests": list(CapacityApproval.objects.order_by("-pk")[:1]),
        "round_": Round.objects.get(pk=objects["round"]),
        "rules": RoundRules(max_fill=100),
        "series": Series.objects.get(pk=objects["series"]),
        "subject": team.agency,
        "support": SupportDefinition.objects.get(pk=objects["support"]),
        "token": Token.objects.get(pk=objects["token"]),
        "training": _trained(str(affiliate.pk), str(objects["cases_shunned"])),
        "user": User.objects.get(pk=objects["leaver"]),
        "version": ScorerVersion.objects.get(pk=objects["former_scorer"]),
        "cause": "safety",
        "content": b"Case,Seq\nA,1\n",
        "day": date(2020, 1, 1),
        "email": "someone@example.org",
        "fiscal_year": team.year,
        "format": "csv",
        "header": ["A"],
        "kind": "arrivals",
        "key": objects["outcome"],
        "wording": "in school",
        "meanings": {},
        "roles": ["officer"],
        **dict.fromkeys(("decision", "reason", "text"), "other"),
        **dict.fromkeys(("comment", "confirmation", "name", "note", "site"), "Text"),
        **dict.fromkeys(("days", "known", "people", "revision", "years"), 5),
        **dict.fromkeys(("approve", "locked", "read_only", "upheld"), True),
        **dict.fromkeys(("figures", "outlines", "records", "rows"), ()),
        **{name: {} for name in ("answers", "limits", "mapping", "outcomes", "reasons", "scores")},
    }
