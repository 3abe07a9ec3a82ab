"""Finding cases by name, and names to show beside cases. Callers must hold `VIEW_CASES`."""

import re
from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Q

from annie.cases.models import Member
from annie.common.batches import batches
from annie.records.cases import PRINCIPAL
from annie.records.names import NAME_KEYS, SHORTEST_PHONE, digits_of, display_name, folded_words
from annie.tenancy.scope import current_agency

HAS_NAME = ~Q(**dict.fromkeys(NAME_KEYS, ""))  # A phone number or an email address counts too.
_MOST_WORDS = 12  # A longer search is a pasted list of case numbers.
_PHONE = re.compile(r"[\d\s()+.-]+")


def member_names(case_ids: Iterable[int]) -> dict[int, list[str]]:
    """Return each case's names, the principal applicant's first. With names off there are none."""
    names: dict[int, list[str]] = defaultdict(list)
    for batch in batches(case_ids) if current_agency().keeps_names else ():
        members = Member.objects.filter(HAS_NAME, case__in=batch)
        for row in members.values_list("case_id", "relationship", *NAME_KEYS, named=True):
            if name := display_name(row):
                own = names[row.case_id]
                own.insert(0 if row.relationship == PRINCIPAL else len(own), name)
    return dict(names)


def case_names(case_ids: Iterable[int]) -> dict[int, str]:
    """Return the name that each case goes by."""
    return {pk: names[0] for pk, names in member_names(case_ids).items()}


def named(text: str) -> Q:
    """Select the cases in which one member has all these words, or this phone or email."""
    words, members = folded_words(text), Member.objects.all()
    if not current_agency().keeps_names or not 0 < len(words) <= _MOST_WORDS:
        members = members.none()
    elif "@" in text:
        members = members.filter(email__icontains=text.strip())
    elif _PHONE.fullmatch(text):
        digits = digits_of(text).lstrip("0")  # A country's code replaces the leading zero.
        long_enough = len(digits_of(text)) >= SHORTEST_PHONE and digits
        members = members.filter(search_words__contains=digits) if long_enough else members.none()
    else:
        # Other scripts join a name to its article, or leave no space between names.
        for word in words:
            members = members.filter(search_words__contains=f" {word}" if word.isascii() else word)
    return Q(pk__in=members.values("case"))
