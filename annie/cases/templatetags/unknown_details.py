"""The notice that a case is scored and counted with less than its members' birth dates."""

from collections import Counter
from typing import Any

from django import template

from annie.cases.models import Case, Member
from annie.common.formatting import counted
from annie.records.cases import ADULT, CHILD

register = template.Library()


@register.inclusion_tag("cases/unknown_details.html")
def unknown_details(case: Case) -> dict[str, Any]:
    members = (each for each in case.members.all() if each.seq not in case.erased_seqs)
    known = Counter(map(_known_as, members))
    sentences = []
    groups = [(known[ADULT], "adult"), (known[CHILD], "child,children")]
    if who := " and ".join(counted(number, nouns) for number, nouns in groups if number):
        sentences.append(f"Annie has no age for {who}.")
    if known[ADULT]:
        sentences.append(
            "An adult is scored as of working age, with typical values for what is missing."
        )
    if known[""]:
        sentences.append(
            f"Annie knows nothing of the age of {counted(known[''], 'member')}, and of those "
            "it scores only a principal applicant or a spouse."
        )
    if known["about"]:
        sentences.append(
            f"Annie has only an age or a year of birth for {counted(known['about'], 'member')}."
        )
    return {"sentences": sentences, "rough": bool(who or known[""])}


def _known_as(member: Member) -> str:
    if member.birth_date:
        return "date"
    return "about" if member.birth_year or member.age is not None else member.age_group
