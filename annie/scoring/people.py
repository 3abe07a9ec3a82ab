"""Cases as the person table that scorers read. No Django, and nothing heavy."""

from collections.abc import Iterable, Iterator

from annie.records import rules as case_rules
from annie.records.cases import CHILD, CaseRecord
from annie.records.host_languages import field_keys
from annie.records.outcomes import EMPLOYED, answers_of, yes_or_no
from annie.records.rules import DEFAULT_RULES, PARENTS, Rules
from annie.scoring.regions import region_of
from estimation import Person

# The paper's four groups, and the export's levels in each.
EDUCATION = {
    "less than secondary": ("NONE", "Kindergarten", "Primary", "Intermediate"),
    "secondary": ("Secondary",),
    "advanced": ("Pre-University", "Technical School", "Professional"),
    "university": ("University/College", "Graduate School"),
}
_EDUCATION_GROUP = {level: group for group, levels in EDUCATION.items() for level in levels}


def people_of(
    cases: Iterable[CaseRecord], rules: Rules = DEFAULT_RULES, outcome: str = EMPLOYED
) -> list[Person]:
    """Every member, children too, in order. A case's number and affiliate become opaque keys.

    `Person.employed` is the yes or no to the kind `outcome`. Any other answer counts as missing, so
    the check for uneven reporting sees an affiliate that hides its noes under "moved away".
    """
    return [person for case in cases for person in _people(case, rules, outcome)]


def _people(case: CaseRecord, rules: Rules, outcome: str) -> Iterator[Person]:
    applicant = case_rules.principal(case)
    ages = [case_rules.member_age(case, member) for member in case.members]
    groups = [case_rules.age_group(case, member, rules) for member in case.members]
    children, dated = groups.count(CHILD), any(groups)
    single_parent = case_rules.is_single_parent(case, rules)
    day = case_rules.reference_day(case)
    asked = field_keys(rules.host_languages)
    for member, age in zip(case.members, ages, strict=True):
        spoken = set(case_rules.languages_spoken_by(member))
        # An answer about a host language alone does not say how many languages someone speaks.
        listed = any(each.native or each.name not in asked for each in member.languages)
        parent = single_parent and case_rules.may_be_parent(case, member, rules)
        working_age = case_rules.is_of_working_age(member, day, rules)
        if working_age is None:
            # Scoring an undated parent as zero would send a likely earner to the weakest affiliate.
            working_age = member.relationship in PARENTS or member is applicant
        yield Person(
            case=case.number,
            seq=member.seq,
            working_age=working_age,
            free=case.free,
            allocated_on=case.allocated_on,
            arrived_on=case.arrived_on,
            affiliate=case.affiliate,
            employed=yes_or_no(answers_of(member).get(outcome)),
            age=age,
            sex=member.sex,
            origin=region_of(member.nationality or case_rules.nationality(case)),
            education=_EDUCATION_GROUP.get(member.education, ""),
            english=case_rules.speaks_host_language(member, rules),
            languages=len(spoken) if listed else None,
            conditions=len({condition.name for condition in member.conditions}),
            principal=member is applicant,
            single_parent=parent if dated else None,
            case_size=len(case.members),
            children=children if dated else None,
            urgent=case.urgency != "NOR",
            fields={**case.own_values, **member.own_values},
        )
