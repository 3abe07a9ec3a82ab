"""Declines and answer times, by affiliate and by reason."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import timedelta
from statistics import median
from typing import Any

from django.utils import timezone

from annie.referrals.models import Referral
from annie.reports.display.tables import Column, Table
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

State = Referral.State
_REASONS = {**dict(Referral.Reason.choices), "": "Erased"}
_DAYS = Column("Median days to answer", "tenths")


def may_see_reasons(actor: Actor) -> bool:
    """Auditors see which case each affiliate declined, and when.

    Merging small groups would not protect a family from them, since a total that is read before
    and after one decline gives its reason away. So they get no reason at all.
    """
    return actor.can(Permission.VIEW_CASES)


def answer_tables(actor: Actor, year: int) -> list[Table]:
    """The tables for the referrals that were sent in a fiscal year."""
    start, end = (actor.agency.fiscal_year_start(each) for each in (year, year + 1))
    sent = Referral.objects.filter(sent_at__date__gte=start, sent_at__date__lt=end)
    columns = ("affiliate__name", "state", "reason", "sent_at", "due_on", "answered_at")
    rows = list(sent.order_by("affiliate__name").values_list(*columns, named=True))
    by_affiliate = defaultdict(list)
    for row in rows:
        by_affiliate[row.affiliate__name].append(row)
    tables = [_answers(by_affiliate, rows)]
    if may_see_reasons(actor):
        tables += [_reasons(_declined(rows)), _reasons_by_affiliate(by_affiliate)]
    return tables


def _answers(by_affiliate: dict[str, list[Any]], everything: list[Any]) -> Table:
    def line(label: str, rows: list[Any]) -> tuple[Any, ...]:
        answered, declined = [row for row in rows if row.answered_at], len(_declined(rows))
        late = sum(timezone.localdate(row.answered_at) > row.due_on for row in answered)
        waiting = sum(row.state == State.SENT for row in rows)
        share = declined / len(answered) if answered else None
        accepted = len(answered) - declined
        return label, len(rows), waiting, accepted, declined, share, _median_days(answered), late

    lines = [line(name, rows) for name, rows in by_affiliate.items()]
    if len(lines) > 1:
        lines.append(line("All affiliates", everything))
    columns = [
        Column("Affiliate", "text"),
        *map(Column, ("Referred", "Unanswered", "Accepted", "Declined")),
        Column("Share declined", "share"),
        _DAYS,
        Column("Answered late"),
    ]
    return Table("answers", "Answers by affiliate", columns, lines)


def _reasons(declined: list[Any]) -> Table:
    lines = [
        (label, len(rows), len(rows) / len(declined), _median_days(rows))
        for reason, label in _REASONS.items()
        if (rows := [row for row in declined if row.reason == reason])
    ]
    columns = [Column("Reason", "text"), Column("Declines"), Column("Share", "share"), _DAYS]
    return Table("reasons", "Declines by reason", columns, lines)


def _reasons_by_affiliate(by_affiliate: dict[str, list[Any]]) -> Table:
    counts = {
        name: Counter(row.reason for row in _declined(rows)) for name, rows in by_affiliate.items()
    }
    erased = [""] * any(each[""] for each in counts.values())
    reasons = [*Referral.Reason.values, *erased]
    columns = [Column("Affiliate", "text"), *(Column(r.capitalize() or "Erased") for r in reasons)]
    lines = [(name, *(each[r] for r in reasons)) for name, each in counts.items() if each]
    return Table("affiliate-reasons", "Declines by affiliate and reason", columns, lines)


def _declined(rows: Sequence[Any]) -> list[Any]:
    return [row for row in rows if row.state == State.DECLINED]


def _median_days(answered: Sequence[Any]) -> float | None:
    days = [(row.answered_at - row.sent_at) / timedelta(days=1) for row in answered]
    return median(days) if days else None
