"""Families' objections that nobody has answered."""

from collections.abc import Iterator

from annie.common.formatting import counted
from annie.placements.objections.selectors import unanswered_objections
from annie.reports.today.task import Task
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from matching.wording import case_names


def objections_to_answer(actor: Actor) -> Iterator[Task]:
    if waiting := dict(unanswered_objections().values_list("pk", "case__number")):
        text = f"{counted(len(waiting), 'objection waits,objections wait')} for an answer"
        detail = f"From {case_names(dict.fromkeys(waiting.values()))}"
        action = "Answer the oldest" if len(waiting) > 1 else "Answer"
        url = agency_url("placements:answer_objection", min(waiting))
        yield Task("inbox", text, detail, action, url, "warn")
