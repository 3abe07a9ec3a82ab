from functools import cached_property

from django.db import models

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.cases.outcome_kinds import outcome_by_key
from annie.placements.objections import models as objections  # noqa: F401  Django finds it so.
from annie.placements.rules import RoundRules
from annie.records.outcomes import EMPLOYED, Outcome
from annie.scoring.models import ScorerVersion
from annie.tenancy.models import AgencyOwned, User
from matching.unproven import unproven_claims


class Round(AgencyOwned):
    """One batch of cases to place."""

    class State(models.TextChoices):
        OPEN = "open"
        SUBMITTED = "submitted", "Waiting for approval"
        APPROVED = "approved"
        DISCARDED = "discarded"

    name = models.CharField(max_length=100)
    fiscal_year = models.PositiveSmallIntegerField()
    state = models.CharField(max_length=10, choices=State.choices, default=State.OPEN)
    # Rises with every change to the board or the round's state, so a stale request can be detected.
    version = models.PositiveIntegerField(default=0)

    # With the seats, these make up the board's state (see `board.state`).
    rules = models.JSONField(default=dict)
    limits = models.JSONField(default=dict)
    run = models.ForeignKey("Run", null=True, on_delete=models.PROTECT, related_name="+")
    baseline = models.ForeignKey("Run", null=True, on_delete=models.PROTECT, related_name="+")
    scorer = models.ForeignKey(ScorerVersion, null=True, on_delete=models.PROTECT, related_name="+")
    scorings = models.PositiveIntegerField(default=0)
    # The outcome that was chosen when it opened. It words scores that come from no scorer.
    outcome_key = models.CharField(max_length=30, default=EMPLOYED)

    first_rules = models.JSONField(default=dict)
    # The violations that it had when it was submitted. Approval refuses any beyond these.
    known_faults = models.JSONField(default=dict)
    # The ledger's balances when it closed, which are stored because later rounds change them.
    closing_room = models.JSONField(null=True)
    # The last curve between wishes and the score that was worked out (see `board.trade_off`).
    trade_off = models.JSONField(null=True)

    created_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    submitted_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(null=True)
    # Who last approved, returned or discarded it, and what they wrote.
    decided_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(null=True)
    comment = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["agency", "state"])]

    def __str__(self) -> str:
        return self.name

    @property
    def current_rules(self) -> RoundRules:
        return RoundRules.from_json(self.rules)

    @property
    def outcome(self) -> Outcome:
        """What its scores predict."""
        return self.scorer.outcome if self.scorer else self._outcome_when_opened

    @cached_property
    def _outcome_when_opened(self) -> Outcome:
        return outcome_by_key(self.outcome_key)

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def was_returned(self) -> bool:
        return self.is_open and self.decided_at is not None

    @property
    def job_subject(self) -> str:
        return f"round:{self.pk}"


class Seat(AgencyOwned):
    """One case on one round's board."""

    round = models.ForeignKey(Round, on_delete=models.PROTECT, related_name="seats")
    case = models.ForeignKey(Case, on_delete=models.PROTECT, related_name="+")
    undecided = models.BooleanField(default=True, help_text="Its round is open or submitted.")
    affiliate = models.ForeignKey(Affiliate, null=True, on_delete=models.PROTECT, related_name="+")
    locked = models.BooleanField(default=False)
    # Annie may recommend leaving a case unplaced, so an empty `recommended` needs this beside it.
    advised = models.BooleanField(default=False)
    recommended = models.ForeignKey(
        Affiliate, null=True, on_delete=models.PROTECT, related_name="+"
    )
    # By affiliate id, from the round's scorer: each working-age member's chance of work.
    member_scores = models.JSONField(null=True)
    scored_revision = models.PositiveIntegerField(null=True, help_text="The case's, when scored.")
    # By affiliate id, set when the round closes: the scores on which it was decided.
    closing_scores = models.JSONField(null=True)
    # Likewise the family's rank of each affiliate, if it had wishes.
    closing_wishes = models.JSONField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["round", "case"], name="one_seat_a_round"),
            models.UniqueConstraint(
                fields=["case"], condition=models.Q(undecided=True), name="one_open_round_a_case"
            ),
        ]

    def __str__(self) -> str:
        return f"Case {self.case_id} in round {self.round_id}"


class Run(AgencyOwned):
    """One use of the solver, with all that is needed to repeat it."""

    round = models.ForeignKey(Round, on_delete=models.PROTECT, related_name="runs")
    created_at = models.DateTimeField(auto_now_add=True)
    problem = models.JSONField()
    options = models.JSONField()
    solution = models.JSONField()
    room = models.JSONField()
    # The board reads only these two on every load, because the fields above are large.
    basis = models.CharField(max_length=64)
    summary = models.JSONField()

    def __str__(self) -> str:
        return f"Run {self.pk}"

    @property
    def not_proven(self) -> str:
        """For a run that stopped early, the words that complete "It is not proven"."""
        if self.summary["status"] != "feasible":
            return ""
        claims = unproven_claims(self.summary.get("unproven", ()), self.summary["gap"])
        return claims or "that this placement is the best"


class Act(AgencyOwned):
    """One change to a board, kept for undo and so that a repeated request is not done twice."""

    class Standing(models.TextChoices):
        DONE = "done"
        UNDONE = "undone"
        FINAL = "final"  # can be neither undone nor redone

    round = models.ForeignKey(Round, on_delete=models.PROTECT, related_name="+")
    user = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    action = models.CharField(max_length=60)
    key = models.CharField(max_length=64, blank=True)
    before = models.JSONField()
    after = models.JSONField()
    standing = models.CharField(max_length=10, choices=Standing.choices)

    class Meta:
        indexes = [models.Index(fields=["round", "key"])]

    def __str__(self) -> str:
        return self.action


class Override(AgencyOwned):
    """A human departure from what Annie recommended.

    One that is taken back is kept with `standing` false, so that it still has its reason if the
    same choice is made again.
    """

    class Kind(models.TextChoices):
        PLACEMENT = "placement"
        CAPACITY = "capacity"
        RULES = "rules"

    round = models.ForeignKey(Round, on_delete=models.PROTECT, related_name="overrides")
    kind = models.CharField(max_length=10, choices=Kind.choices)
    key = models.CharField(max_length=60, help_text="Its key in the board's state.")
    choice = models.CharField(max_length=400, help_text="What was chosen, as JSON.")
    standing = models.BooleanField(default=True)
    author = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField()
    # All rule changes make one override, so this holds the id of each rule's author, by its name.
    rule_authors = models.JSONField(default=dict)
    # The three fields above for each earlier time that it was chosen, so that undo restores them.
    earlier_authors = models.JSONField(default=list)
    self_approved = models.BooleanField(default=False, help_text="An author approved its round.")

    case = models.ForeignKey(Case, null=True, on_delete=models.PROTECT, related_name="+")
    affiliate = models.ForeignKey(Affiliate, null=True, on_delete=models.PROTECT, related_name="+")
    recommended = models.ForeignKey(
        Affiliate, null=True, on_delete=models.PROTECT, related_name="+"
    )
    score_change = models.FloatField(null=True, help_text="Predicted, for this case alone.")

    reason = models.CharField(max_length=100, blank=True)
    note = models.TextField(blank=True)
    explained_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    explained_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["round", "key", "choice"], name="one_override")
        ]

    def __str__(self) -> str:
        return f"Override of {self.key}"

    @property
    def author_ids(self) -> set[int]:
        return {pk for pk in self.rule_authors.values() or [self.author_id] if pk}

    @property
    def authors(self) -> list[User]:
        if self.rule_authors:
            return list(User.objects.filter(pk__in=self.author_ids).order_by("name", "pk"))
        return [self.author] if self.author else []


class Forecast(AgencyOwned):
    """The agency's own figure for a year's arrivals, in place of Annie's."""

    fiscal_year = models.PositiveSmallIntegerField()
    people = models.PositiveIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["agency", "fiscal_year"], name="one_forecast")
        ]

    def __str__(self) -> str:
        return f"{self.people} people in fiscal year {self.fiscal_year}"
