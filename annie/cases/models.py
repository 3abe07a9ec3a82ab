from django.db import models

from annie.affiliates.models import Affiliate
from annie.cases.parts import CasePart
from annie.records.travel import LONGEST, Travel
from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.models import AgencyOwned
from annie.tenancy.revisions import Revised

# These columns of a member are all that `rules.known_age` and `rules.is_of_working_age` read.
AGE_COLUMNS = ("birth_date", "birth_year", "birth_month", "age", "age_group")
# A flight leads to one affiliate, so a case that leaves its affiliate is given these values.
NO_FLIGHT = {
    "flight": "",
    "airport": "",
    "travel_time": None,
    "former_travel": None,
    "travel_changed_at": None,
}


class Case(Revised):
    """One family, never split."""

    class Status(models.TextChoices):
        RECEIVED = "received"
        PLACED = "placed"
        ARRIVED = "arrived"
        OUTCOME_RECORDED = "outcome_recorded", "Outcome recorded"
        CLOSED = "closed"
        CANCELLED = "cancelled"

    HAS_ARRIVED = (Status.ARRIVED, Status.OUTCOME_RECORDED, Status.CLOSED)
    SPENDS_CAPACITY = (Status.PLACED, *HAS_ARRIVED)
    HIDDEN_FROM_AFFILIATES = ("supplied_scores", "declined_on")

    number = models.CharField(max_length=64)  # It is text, because 00412 is not 412.
    status = models.CharField(max_length=20, choices=Status.choices, default=Status.RECEIVED)
    pool = models.CharField(max_length=60, default="Free")
    free = models.BooleanField(default=True)
    urgency = models.CharField(max_length=30, default="NOR")
    allocated_on = models.DateField(null=True, blank=True)
    assurance_due = models.DateField(null=True, blank=True)
    travel_on = models.DateField(null=True, blank=True)
    # These locate a person, so they stay out of the trail. The time is local to the airport.
    flight = models.CharField(max_length=LONGEST["flight"], blank=True, default="")
    airport = models.CharField(max_length=LONGEST["airport"], blank=True, default="")
    travel_time = models.TimeField(null=True, blank=True)
    # This is the `Travel` before its latest change, so that the affiliate can see what changed.
    former_travel = models.JSONField(null=True, blank=True)
    travel_changed_at = models.DateTimeField(null=True, blank=True)
    arrived_on = models.DateField(null=True, blank=True)
    # This is set while it waits again after a decline, which puts it at the front of a round.
    declined_on = models.DateField(null=True, blank=True)

    tied_to = models.ForeignKey(
        Affiliate, null=True, blank=True, on_delete=models.PROTECT, related_name="+"
    )
    # Where it is placed, and whose year's capacity it spends. A cancelled case keeps both, for
    # rebooking, and spends nothing.
    affiliate = models.ForeignKey(
        Affiliate, null=True, blank=True, on_delete=models.PROTECT, related_name="+"
    )
    fiscal_year = models.PositiveSmallIntegerField(null=True, blank=True)
    # Cases that a chain of cross-references joins all hold the lowest of their ids here.
    group = models.BigIntegerField(null=True, blank=True, db_index=True)

    # These follow from the members, and are stored so that boards and lists need not load them.
    # Of the agency's settings, only its host languages bear on them.
    # A case may have a size and no members.
    size = models.PositiveSmallIntegerField()
    ages = models.JSONField(default=list)  # Members of unknown age are left out.
    learner_ages = models.JSONField(default=list)  # These members speak no host language.
    # These two list "adult" or "child" for each member of whose age nothing more is known.
    age_groups = models.JSONField(default=list)
    learner_age_groups = models.JSONField(default=list)
    nationality = models.CharField(max_length=3, blank=True)
    language = models.CharField(max_length=100, blank=True)
    spoken_languages = models.JSONField(default=list)
    medical_needs = models.JSONField(default=list)
    single_parent = models.BooleanField(default=False)

    # A partner supplies the expected number employed, by affiliate id. The case cannot go to an
    # affiliate that is left out.
    supplied_scores = models.JSONField(null=True, blank=True)
    supplied_needs = models.JSONField(default=dict, blank=True)  # The keys are those of services.

    own_values = models.JSONField(default=dict, blank=True)  # See `records/own_fields.py`.

    erased_at = models.DateTimeField(null=True, blank=True)
    # This is a keyed digest of its former number, so that an old file cannot bring it back.
    erased_number = models.CharField(max_length=64, blank=True)
    # An erased member has no age, so this keeps what they counted for, by seq and service key.
    erased_members = models.JSONField(default=dict, blank=True)

    revision = models.PositiveIntegerField(default=1, help_text="Rises with every change.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["agency", "number"], name="one_case_number"),
            models.CheckConstraint(
                condition=models.Q(status__in=["received", "cancelled"])
                | models.Q(affiliate__isnull=False, fiscal_year__isnull=False),
                name="placed_cases_have_a_place",
            ),
        ]
        indexes = [
            # Newest first, without walking through every other agency's cases.
            models.Index(fields=["agency", "id"]),
            models.Index(fields=["agency", "status", "allocated_on"]),
            models.Index(fields=["agency", "status", "arrived_on"]),
            models.Index(fields=["agency", "fiscal_year", "affiliate"]),
        ]

    def __str__(self) -> str:
        return self.number

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope, path: str = "") -> models.Q:
        """A family is theirs while it is placed with them. `path` leads here from another model."""
        theirs = {
            "affiliate__in": scope.affiliate_ids,
            "status__in": cls.SPENDS_CAPACITY,
            "erased_at": None,
        }
        return models.Q(**{path + lookup: value for lookup, value in theirs.items()})

    @property
    def travel(self) -> Travel:
        return Travel(self.travel_on, self.flight, self.airport, self.travel_time)

    @property
    def travel_before(self) -> Travel | None:
        return Travel.from_json(self.former_travel) if self.former_travel else None

    @property
    def urgent(self) -> bool:
        return self.urgency != "NOR"

    @property
    def erased_seqs(self) -> set[int]:
        return set(map(int, self.erased_members))


class Member(CasePart):
    """The stored form of `records.MemberRecord`."""

    case = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="members")
    seq = models.PositiveSmallIntegerField()
    relationship = models.CharField(max_length=30, blank=True)
    sex = models.CharField(max_length=1, blank=True)
    nationality = models.CharField(max_length=3, blank=True)
    birth_date = models.DateField(null=True, blank=True)
    birth_year = models.PositiveSmallIntegerField(null=True, blank=True)
    birth_month = models.PositiveSmallIntegerField(null=True, blank=True)
    age = models.PositiveSmallIntegerField(null=True, blank=True)
    age_group = models.CharField(max_length=5, blank=True, default="")
    english = models.BooleanField(null=True)
    education = models.CharField(max_length=30, default="Unknown")
    languages = models.JSONField(default=list)
    conditions = models.JSONField(default=list)
    own_values = models.JSONField(default=dict, blank=True)  # See `records/own_fields.py`.
    # `records.outcomes.Answered` explains these two. None means not known, never "no".
    employed = models.BooleanField(null=True)
    other_outcomes = models.JSONField(default=dict, blank=True)

    # These are empty unless the agency keeps names, or once did. See `records/names.py`.
    given_name = models.CharField(max_length=100, blank=True, default="")
    family_name = models.CharField(max_length=100, blank=True, default="")
    full_name = models.CharField(max_length=200, blank=True, default="")
    phone = models.CharField(max_length=60, blank=True, default="")
    email = models.CharField(max_length=254, blank=True, default="")
    search_words = models.TextField(blank=True, default="")

    class Meta:
        ordering = ["seq"]
        constraints = [models.UniqueConstraint(fields=["case", "seq"], name="one_member_a_seq")]

    def __str__(self) -> str:
        return f"Member {self.seq}"

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        return Case.affiliate_filter(scope, "case__")


class Exclusion(CasePart):
    """An affiliate that a case must be kept from."""

    class Cause(models.TextChoices):
        SAFETY = "safety"
        WISH = "wish", "The family's wish"
        UNSTATED = "unstated", "Not stated"
        DECLINED = "declined", "It declined the case"
        # This one comes with supplied scores. As with any support, an officer may override it.
        UNSUPPORTED = "unsupported", "Its needs are not supported there"

    case = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="exclusions")
    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="+")
    cause = models.CharField(max_length=12, choices=Cause.choices)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "affiliate"], name="one_exclusion")]

    def __str__(self) -> str:
        return f"Case {self.case_id} kept from affiliate {self.affiliate_id}"


class Wish(CasePart):
    """An affiliate where a family would like to live. Read it through `wishes.py`."""

    case = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="wishes")
    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="+")
    rank = models.PositiveSmallIntegerField()  # A first choice is 1. Places may share a rank.

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "affiliate"], name="one_wish")]

    def __str__(self) -> str:
        return f"A wish of case {self.case_id}"


class CrossReference(CasePart):
    """Two cases that must settle together. It binds both, whichever one states it."""

    CASE_FIELDS = ("case_id", "other_id")
    BINDS_RELATIVES = True

    case = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="cross_references")
    other = models.ForeignKey(Case, on_delete=models.CASCADE, related_name="referred_by")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "other"], name="one_reference")]

    def __str__(self) -> str:
        return f"Case {self.case_id} with case {self.other_id}"


class OutcomeKind(AgencyOwned):
    """The stored form of `records.outcomes.Outcome`. Read it through `outcome_kinds.py`."""

    key = models.CharField(max_length=30)
    wording = models.CharField(max_length=40)
    days = models.PositiveSmallIntegerField()
    asked_from = models.DateField(null=True, blank=True)
    about_staying = models.BooleanField(default=False)
    retired = models.BooleanField(default=False)
    chosen = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["agency", "key"], name="one_outcome_key"),
            models.UniqueConstraint(
                fields=["agency"], condition=models.Q(chosen=True), name="one_chosen_outcome"
            ),
        ]

    def __str__(self) -> str:
        return self.wording

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        """Affiliates answer these questions, so they may read them all."""
        return models.Q(pk__isnull=False)
