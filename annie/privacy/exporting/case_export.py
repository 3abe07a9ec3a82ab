"""All that Annie holds about one case, in words that the family could read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from operator import attrgetter
from typing import Any

from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.affiliates.selectors import counted_services
from annie.audit.descriptions import describe_entries
from annie.audit.models import Entry
from annie.audit.selectors import entries_for_case
from annie.cases.models import Case
from annie.cases.needs import need
from annie.cases.outcome_kinds import all_outcomes, chosen_outcome
from annie.cases.people import people_of
from annie.cases.selectors import access_log, relatives_of
from annie.cases.travel_wording import flight_in_words, travel_in_words
from annie.cases.wishes import wishes_in_order
from annie.fields.selectors import own_fields
from annie.placements.models import Override, Run, Seat
from annie.placements.objections.selectors import objections_of
from annie.privacy.selectors import names_in, notes_about, rounds_that_held
from annie.records.field_types import yes_no
from annie.records.member_fields import fields_in_order
from annie.records.names import NAME_FIELDS
from annie.records.outcomes import ANSWERS
from annie.records.own_fields import HEADER_SUFFIX, Holder
from annie.scoring.models import ScorerVersion
from annie.tenancy.actor import Actor
from annie.tenancy.scope import current_agency
from annie.vocabulary.languages import ENGLISH

Facts = dict[str, Any]


@dataclass(frozen=True)
class Section:
    title: str
    rows: list[Facts]
    as_table: bool = True
    hint: str = ""


def case_sections(actor: Actor, case: Case) -> list[Section]:
    timeline = list(entries_for_case(case.pk).reverse())
    listed = {entry.pk for entry in timeline}
    notes = notes_about([case], names_in([case]))
    elsewhere = [note.entry for note in notes if note.entry_id not in listed]
    exclusions = [
        {"Affiliate": each.affiliate.name, "Cause": each.get_cause_display()}
        for each in case.exclusions.select_related("affiliate")
    ]
    wishes = [{"Rank": w.rank, "Affiliate": w.affiliate.name} for w in wishes_in_order(case)]
    seats = Seat.objects.filter(case=case).select_related("round").order_by("pk")
    aims = dict.fromkeys(seat.round.outcome.state for seat in seats) or [chosen_outcome().state]
    prediction = (
        f"A score is the number of adults predicted to be {' or '.join(aims)}. "
        "It is only an estimate."
    )
    return [
        Section("The case", [_case(case)], as_table=False),
        Section("Members", list(_members(case)), as_table=False),
        *([Section("Wishes", wishes)] if wishes else []),
        Section("Kept from", exclusions),
        Section("Settles with", [{"Case": each.number} for each in relatives_of(case)]),
        Section("Rounds", list(_rounds(case))),
        Section("Overrides", list(_overrides(case))),
        *filter(attrgetter("rows"), [_objections(case), *_referral_sections(case)]),
        Section("Scores", list(_scores(case)), hint=prediction),
        Section("What the solver was told", list(_runs(case))),
        Section("Scorers that learned from it", list(_scorers(case))),
        Section("Timeline", _lines(actor, timeline, case.pk)),
        Section("Other notes that may concern it", _lines(actor, elsewhere, None)),
        Section("Who opened it", _lines(actor, access_log(case).reverse(), case.pk)),
    ]


def _case(case: Case) -> Facts:
    return {
        "Case number": case.number,
        "Status": case.get_status_display(),
        "People": case.size,
        "Pool": case.pool,
        "Urgency": case.urgency,
        "Tied to": _name(case.tied_to),
        "Affiliate": _name(case.affiliate),
        "Fiscal year": str(case.fiscal_year or ""),
        "Allocated": case.allocated_on,
        "Assurance due": case.assurance_due,
        "Travel date": case.travel_on,
        **_flight(case),
        "Arrived": case.arrived_on,
        "Main language": case.language,
        "Single parent": yes_no(case.single_parent),
        **{f"Needs: {each.name}": need(case, each) for each in counted_services()[1:]},
        **_own_facts(Holder.CASE, case.own_values),
        "Added to Annie": _local(case.created_at),
        "Erased": _local(case.erased_at),
    }


def _flight(case: Case) -> Facts:
    before = case.travel_before
    facts = {
        "Flight": flight_in_words(case.travel),
        "Travel before its last change": before and before.day and travel_in_words(before),
    }
    return {label: words for label, words in facts.items() if words}


def _members(case: Case) -> Iterator[Facts]:
    fields = fields_in_order("relationship", "sex", "birth_date", "nationality", "education")
    unasked = {field.name for field in fields if field.occasional}
    if ENGLISH not in current_agency().host_languages:
        unasked.add("english")
    outcomes = all_outcomes()
    for person in people_of(case):
        member = person.member
        yield {
            "Member": f"{member.seq}{' (erased)' * person.erased}",
            # A family may see all that is held, so this includes names that are switched off.
            **{f.label: value for f in NAME_FIELDS if (value := getattr(member, f.name))},
            **{
                field.label: field.display(getattr(member, field.name))
                for field in fields
                if field.name not in unasked or getattr(member, field.name) != field.unknown
            },
            **_own_facts(Holder.MEMBER, member.own_values),
            "Languages": "; ".join(map(_with_details, member.languages)),
            "Medical conditions": "; ".join(map(_with_details, member.conditions)),
            **{
                "Employed after arrival" if each.is_first else each.name: ANSWERS.get(
                    answer, yes_no(None)
                )
                for each in outcomes
                if (answer := person.answers.get(each.key, "")) or not each.retired
            },
        }


def _own_facts(holder: Holder, values: Facts) -> Facts:
    """Retired fields are included. The suffix keeps a field from hiding one of Annie's facts."""
    fields = own_fields(holder, with_retired=True) if values else []
    return {f.label + HEADER_SUFFIX: f.display(values[f.key]) for f in fields if f.key in values}


def _rounds(case: Case) -> Iterator[Facts]:
    seats = Seat.objects.filter(case=case).select_related("round", "affiliate", "recommended")
    for seat in seats.order_by("pk"):
        yield {
            "Round": seat.round.name,
            "State": seat.round.get_state_display(),
            "Place": _name(seat.affiliate) or "Unplaced",
            "Annie recommended": _name(seat.recommended) or "Unplaced" * seat.advised,
            "Locked": yes_no(seat.locked),
        }


def _overrides(case: Case) -> Iterator[Facts]:
    related = ("round", "affiliate", "author", "explained_by")
    rows = Override.objects.filter(case=case).select_related(*related)
    for each in rows.order_by("at"):
        yield {
            "Round": each.round.name,
            "When": _local(each.at),
            "By": _name(each.author) or "Annie",
            "Chose": _name(each.affiliate) or "Unplaced",
            "Stands": yes_no(each.standing),
            "Reason": each.reason,
            "Note": each.note,
            "Explained by": _name(each.explained_by),
            "Self-approved": yes_no(each.self_approved),
        }


def _objections(case: Case) -> Section:
    rows = [
        {
            "Affiliate": each.affiliate.name,
            "Recorded": _local(each.recorded_at),
            "Objection": each.text,
            "Upheld": yes_no(each.upheld) if each.answered_at else "",
            "Answer": each.answer,
            "Answered": _local(each.answered_at) or "",
        }
        for each in objections_of(case)
    ]
    return Section("Objections", rows)


def _referral_sections(case: Case) -> list[Section]:
    referrals = [
        {
            "Affiliate": each.affiliate.name,
            "Sent": _local(each.sent_at),
            "Due": each.due_on,
            "State": each.get_state_display(),
            "Answered": _local(each.answered_at) or "",
            "Reason": each.get_reason_display(),
            "Note": each.note,
        }
        for each in case.referrals.select_related("affiliate").order_by("pk")
    ]
    questions = [
        {
            "Affiliate": each.affiliate.name,
            "Asked": _local(each.asked_at),
            "Question": each.text,
            "Answer": each.answer,
        }
        for each in case.questions.select_related("affiliate").order_by("pk")
    ]
    tasks = [
        {
            "Affiliate": each.affiliate.name,
            "Task": each.item.title,
            "Due": each.item.timing,
            "State": each.get_state_display(),
            "Marked": _local(each.ticked_at) or "",
        }
        for each in case.tasks.select_related("affiliate", "item").order_by("pk")
    ]
    return [
        Section("Referrals", referrals),
        Section("Tasks", tasks),
        Section("Affiliates' questions", questions),
    ]


def _scores(case: Case) -> Iterator[Facts]:
    names = {str(each.pk): each.name for each in Affiliate.objects.all()}
    sources: list[tuple[str, Facts, Facts]] = [
        ("Supplied with the case", case.supplied_scores or {}, {})
    ]
    for seat in Seat.objects.filter(case=case).select_related("round").order_by("pk"):
        members = seat.member_scores or {}
        sums = {place: sum(chances) for place, chances in members.items()}
        sources.append((seat.round.name, seat.closing_scores or sums, members))
    for source, scores, members in sources:
        for place, score in scores.items():
            each = ", ".join(f"{chance:.0%}" for chance in members.get(place, ()))
            yield {
                "From": source,
                "Affiliate": names[place],
                "Score": round(score, 3),
                "Each adult's chance": each,
            }


def _runs(case: Case) -> Iterator[Facts]:
    names = {str(each.pk): each.name for each in Affiliate.objects.all()}
    runs = Run.objects.filter(round__in=rounds_that_held([case.pk])).select_related("round")
    for run in runs.order_by("pk").iterator(chunk_size=1):
        for entry in (each for each in run.problem["cases"] if each["id"] == str(case.pk)):
            place = run.solution["placements"].get(entry["id"])
            ranks = run.problem.get("wishes", {}).get(entry["id"], {})
            wishes = ", ".join(f"{ranks[pk]}. {names[pk]}" for pk in sorted(ranks, key=ranks.get))
            yield {
                "Round": run.round.name,
                "When": _local(run.created_at),
                "Urgent": yes_no(entry["urgent"]),
                "Days waited": entry["waiting_days"],
                "Lacked a support": ", ".join(names[each] for each in entry["unmet"]),
                **({"Wishes": wishes} if wishes else {}),
                "Its answer": names.get(place, "Unplaced"),
            }


def _scorers(case: Case) -> Iterator[Facts]:
    versions = ScorerVersion.objects.order_by("number")
    for number, at, cases in versions.values_list("number", "trained_at", "learned_from"):
        if str(case.pk) in cases:
            yield {"Scorer": number, "Trained": _local(at)}


def _lines(actor: Actor, entries: Iterable[Entry], case_id: int | None) -> list[Facts]:
    return [
        {"When": _local(line.entry.at), "Who": line.who, "Did": line.text, "Note": line.note}
        for line in describe_entries(actor, entries, case_id=case_id)
    ]


def _with_details(item: Facts) -> str:
    details = [
        key if value is True else f"{key.replace('_', ' ')}: {value}"
        for key, value in item.items()
        if value and key != "name"
    ]
    return f"{item['name']} ({', '.join(details)})" if details else str(item["name"])


def _name(named: object) -> str:
    return str(named or "")


def _local(moment: datetime | None) -> datetime | None:
    return moment and timezone.localtime(moment)
