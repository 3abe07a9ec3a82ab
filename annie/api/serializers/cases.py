"""A case as it is read and as it is sent."""

from collections.abc import Mapping, Sequence
from typing import Any

from rest_framework import serializers as s

from annie.api.framework.serializers import (
    Answer,
    Body,
    Day,
    Id,
    Moment,
    OptionalText,
    Revision,
    numbers,
    several,
    texts,
)
from annie.api.serializers.own_fields import given_own_values, own_values
from annie.api.serializers.travel import LocalTime
from annie.cases.models import Case, Exclusion
from annie.cases.services.intake import HIGHEST_SEQ
from annie.common.errors import Refused
from annie.common.limits import max_length
from annie.records import cases
from annie.records.field_types import Country, MemberField, OneOf, PastDate, Text, WholeNumber
from annie.records.member_fields import MEMBER_FIELDS
from annie.records.names import NAME_FIELDS, NAME_KEYS
from annie.records.outcomes import ANSWERS, answers_of
from annie.tenancy.scope import current_agency
from annie.vocabulary.conditions import condition_name
from annie.vocabulary.languages import language_name

_SKILLS = [*cases.PROFICIENCIES, ""]
_URGENCY = "Any but NOR is urgent."


def seq() -> s.IntegerField:
    return s.IntegerField(min_value=0, max_value=HIGHEST_SEQ, help_text="Unique within the case.")


def warnings() -> s.ListField:
    return texts(
        default=list,
        help_text="What this request saved that may be a slip, such as an arrival before the "
        "allocation. For people: the wording may change.",
    )


def _member_field(field: MemberField, *, given: bool) -> Any:
    """Return the serializer field of an answer or, if it is `given`, of a request's body."""
    options: dict[str, Any] = {"help_text": field.api_help, "allow_null": field.unknown is None}
    if given and field.occasional:
        options["required"] = False
    elif given:
        options["default"] = field.unknown
    match field:
        case Text() | Country():
            if given:
                longest = field.max_length if isinstance(field, Text) else 3
                options.update(max_length=longest, allow_blank=True)
            return s.CharField(**options)
        case OneOf():
            return s.ChoiceField(list(field.choices), **options)
        case PastDate():
            return Day(**options) if given else s.DateField(**options)
        case WholeNumber():
            return s.IntegerField(min_value=field.lowest, max_value=field.highest, **options)
    return s.BooleanField(**options)


def _name_field(field: Text, *, given: bool) -> s.CharField:
    help_text, longest = field.api_help or "", field.max_length
    if given:
        return s.CharField(
            required=False, allow_blank=True, max_length=longest, help_text=help_text
        )
    return OptionalText(help_text)


def _with_member_fields(others: dict[str, Any], *, given: bool) -> dict[str, Any]:
    declared = {field.name: _member_field(field, given=given) for field in MEMBER_FIELDS}
    names = {field.name: _name_field(field, given=given) for field in NAME_FIELDS}
    return {"seq": others["seq"], **declared, **others, **names}


class Language(Answer):
    name = s.CharField()
    native = s.BooleanField()
    speak = s.ChoiceField(_SKILLS)
    read = s.ChoiceField(_SKILLS)
    write = s.ChoiceField(_SKILLS)


class Condition(Answer):
    name = s.CharField()
    treatment_urgency = s.CharField()


class Answers(s.DictField):
    def get_attribute(self, instance: Any) -> dict[str, str]:
        return answers_of(instance)


class Member(Answer):
    seq = s.IntegerField()
    languages = Language(many=True)
    conditions = Condition(many=True)
    own_values = own_values()
    employed = s.BooleanField(
        allow_null=True, help_text="The first kind of outcome. Null is neither yes nor no."
    )
    outcomes = Answers(
        child=s.ChoiceField(list(ANSWERS)),
        help_text="Every answer, by the key of its kind of outcome.",
    )

    def get_fields(self) -> dict[str, Any]:
        return _with_member_fields(super().get_fields(), given=False)

    def to_representation(self, instance: Any) -> dict[str, Any]:
        hidden = () if current_agency().keeps_names else NAME_KEYS
        answer = super().to_representation(instance)
        return {key: value for key, value in answer.items() if key not in hidden}


class ExclusionSerializer(Answer):
    affiliate = s.IntegerField(source="affiliate_id")
    cause = s.ChoiceField(Exclusion.Cause.values)


class Score(Answer):
    affiliate = s.IntegerField()
    score = s.FloatField(help_text="The predicted number employed.")


class CaseSummary(Answer):
    id = s.IntegerField()
    number = s.CharField()
    name = OptionalText("The principal applicant's, only where the agency keeps names.")
    status = s.ChoiceField(Case.Status.values)
    size = s.IntegerField()
    pool = s.CharField()
    free = s.BooleanField()
    urgent = s.BooleanField()
    tied_to = s.IntegerField(source="tied_to_id", allow_null=True)
    affiliate = s.IntegerField(
        source="affiliate_id", allow_null=True, help_text="Where it is placed, or was if cancelled."
    )
    fiscal_year = s.IntegerField(allow_null=True, help_text="Whose capacity it spends.")
    round = s.IntegerField(allow_null=True, help_text="The open or submitted round that it is in.")
    allocated_on = s.DateField(allow_null=True)
    assurance_due = s.DateField(allow_null=True)
    travel_on = s.DateField(allow_null=True)
    flight = s.CharField()
    airport = s.CharField()
    travel_time = LocalTime()
    arrived_on = s.DateField(allow_null=True)
    revision = s.IntegerField()
    created_at = Moment()
    erased_at = Moment(allow_null=True)


class CaseSerializer(CaseSummary):
    urgency = s.CharField(help_text=_URGENCY)
    own_values = own_values()
    members = Member(many=True, help_text="Empty for a case that is known by its size alone.")
    exclusions = ExclusionSerializer(many=True)
    cross_references = numbers(help_text="The cases that it is directly cross-referenced with.")
    supplied_scores = s.ListField(child=Score(), allow_null=True)
    warnings = warnings()


class GivenLanguage(Body):
    name = s.CharField(max_length=100)
    native = s.BooleanField(default=False)
    speak = s.ChoiceField(_SKILLS, default="")
    read = s.ChoiceField(_SKILLS, default="")
    write = s.ChoiceField(_SKILLS, default="")


class GivenCondition(Body):
    name = s.CharField(max_length=200)
    treatment_urgency = s.CharField(max_length=30, allow_blank=True, default="")


class GivenMember(Body):
    seq = seq()
    languages = several(GivenLanguage, 40, least=0, required=False)
    conditions = several(GivenCondition, 40, least=0, required=False)
    own_values = given_own_values()
    employed = s.BooleanField(
        allow_null=True, default=None, help_text="An outcome that is recorded stays as it is."
    )
    outcomes = s.DictField(
        child=s.ChoiceField(list(ANSWERS)),
        required=False,
        help_text="It may be sent back as it was read. Record answers at the case's `answers/`.",
    )

    def get_fields(self) -> dict[str, Any]:
        return _with_member_fields(super().get_fields(), given=True)


class _Details(Body):
    pool = s.CharField(
        max_length=max_length(Case, "pool"), required=False, help_text="As allocated, such as Geo."
    )
    urgency = s.CharField(
        max_length=max_length(Case, "urgency"), required=False, help_text=_URGENCY
    )
    allocated_on = Day(allow_null=True, required=False)
    assurance_due = Day(allow_null=True, required=False)
    own_values = given_own_values()


class NewCase(_Details):
    number = s.CharField(max_length=max_length(Case, "number"))
    tied_to = Id(allow_null=True, default=None)
    members = several(GivenMember, 100)


class CaseChange(_Details):
    revision = Revision()
    members = several(GivenMember, 100, required=False, help_text="All of them.")


def record_fields(
    body: Mapping[str, Any], stored: Sequence[cases.MemberRecord] = ()
) -> dict[str, Any]:
    """The details and members in a body, as a `CaseRecord` has them."""
    fields = {name: value for name, value in body.items() if name in _Details().fields}
    if fields.get("urgency", "").casefold() in ("nor", "normal"):
        fields["urgency"] = "NOR"
    if "members" in body:
        body = {**body, "members": [_without_answers(each, stored) for each in body["members"]]}
        # A program that does not know of a field must not blank it.
        names = [field.name for field in MEMBER_FIELDS if field.occasional]
        kept = {each.seq: {name: getattr(each, name) for name in names} for each in stored}
        fields["members"] = tuple(
            _member({**kept.get(each["seq"], {}), **each}) for each in body["members"]
        )
    return fields


def _without_answers(
    member: Mapping[str, Any], stored: Sequence[cases.MemberRecord]
) -> dict[str, Any]:
    """A program may send back the answers that it read. A new one is refused, never dropped."""
    known = next((answers_of(each) for each in stored if each.seq == member["seq"]), {})
    if not member.get("outcomes", {}).items() <= known.items():
        raise Refused("Record a new answer at the case's answers/.", field="members")
    return {name: value for name, value in member.items() if name != "outcomes"}


def scores_listed(scores: Mapping[str, float] | None) -> list[dict[str, Any]] | None:
    if scores is None:
        return None
    return [{"affiliate": int(pk), "score": scores[pk]} for pk in sorted(scores, key=int)]


def _member(given: dict[str, Any]) -> cases.MemberRecord:
    """Build a record, spelling languages and conditions as affiliates' supports spell them."""
    languages = [{**x, "name": language_name(x["name"])} for x in given.get("languages", ())]
    conditions = [{**x, "name": condition_name(x["name"])} for x in given.get("conditions", ())]
    spelled = {
        "relationship": given["relationship"].upper(),
        "languages": tuple(cases.Language(**each) for each in languages),
        "conditions": tuple(cases.Condition(**each) for each in conditions),
    }
    return cases.MemberRecord(**{**given, **spelled})
