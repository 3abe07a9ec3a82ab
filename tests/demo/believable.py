"""What a caseworker would expect of any family."""

from itertools import pairwise

_LEAST_AGE = {
    "Hypertension": 30,
    "Diabetes": 18,
    "Post-traumatic stress": 6,
    "Uses wheelchair": 3,
    "Kindergarten": 4,
    "Primary": 6,
    "Intermediate": 10,
    "Secondary": 14,
    "Pre-University": 16,
    "Technical School": 16,
    "University/College": 17,
    "Professional": 21,
    "Graduate School": 22,
}
_SEX = {"HU": "M", "SO": "M", "WI": "F", "DA": "F"}


def years(earlier, later):
    return (later - earlier).days / 365.25


def assert_believable(case):
    parents = [each for each in case.members if each.relationship in ("PA", "HU", "WI")]
    births = sorted(each.birth_date for each in case.members if each not in parents)
    assert len(parents) <= 2, case
    for parent in parents:
        assert years(parent.birth_date, case.arrived_on or case.allocated_on) >= 18, case
        oldest = 46 if parent.sex == "F" else 65
        assert all(18 <= years(parent.birth_date, born) <= oldest for born in births), case
    assert all(years(*pair) > 0.8 for pair in pairwise(births)), case
    urgencies = {c.treatment_urgency for each in case.members for c in each.conditions}
    assert ("Urgent" in urgencies) == (case.urgency == "MED"), case
    for member in case.members:
        assert member.birth_date <= case.allocated_on, case
        _assert_fits_age(member, years(member.birth_date, case.arrived_on or case.allocated_on))


def _assert_fits_age(member, age):
    assert member.sex == _SEX.get(member.relationship, member.sex), member
    for fact in (member.education, *(each.name for each in member.conditions)):
        assert age >= _LEAST_AGE.get(fact, 0), member
    assert age >= 15 or len(member.conditions) <= 1, member
    assert age >= 6 or len(member.languages) == 1, member
    for language in member.languages:
        assert age >= 2 or language.speak not in ("Some", "Good"), member
        assert age >= 5 or language.speak != "Good", member
        if age < 6 or member.education == "NONE":
            assert language.read == language.write == "None", member
