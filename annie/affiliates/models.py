from django.db import models
from django.utils import timezone

from annie.fields.models import FieldDefinition
from annie.fields.selectors import own_fields
from annie.records.criteria import Criterion, built_in_fields, match_fields
from annie.records.own_fields import Holder
from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.models import AgencyOwned, User
from annie.tenancy.revisions import Revised
from annie.tenancy.scope import current_agency
from annie.vocabulary.languages import ENGLISH

PEOPLE = "people"
MOST_CAPACITY = 1_000_000
OLDEST_AGE = 120  # The highest age that a service's range may name.


class Affiliate(Revised):
    """A local office, where families settle."""

    class Status(models.TextChoices):
        ACTIVE = "active"
        PAUSED = "paused"  # It takes no new cases for now.
        RETIRED = "retired"

    name = models.CharField(max_length=150)
    spellings = models.JSONField(default=list, blank=True)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.ACTIVE)

    # Each list names what the affiliate supports. None means that it supports any.
    languages = models.JSONField(null=True, blank=True)
    nationalities = models.JSONField(null=True, blank=True)  # These are ISO alpha-3 codes.
    medical_needs = models.JSONField(null=True, blank=True)
    single_parents = models.BooleanField(default=True)
    large_families = models.BooleanField(default=True)

    city = models.CharField(max_length=100, blank=True, default="")
    region = models.CharField(max_length=100, blank=True, default="")
    contact_name = models.CharField(max_length=150, blank=True, default="")
    contact_email = models.EmailField(blank=True, default="")
    contact_phone = models.CharField(max_length=60, blank=True, default="")
    own_values = models.JSONField(default=dict, blank=True)  # See `records/own_fields.py`.

    revision = models.PositiveIntegerField(default=1, help_text="Tells a stale edit.")

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["agency", "name"], name="one_affiliate_name")
        ]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        return models.Q(pk__in=scope.affiliate_ids)

    @property
    def location(self) -> str:
        return ", ".join(filter(None, (self.city, self.region)))

    @property
    def location_beside_name(self) -> str:
        """Many affiliates are named after their city, which then need not be said twice."""
        return self.region if self.city.casefold() == self.name.casefold() else self.location

    @property
    def takes_cases(self) -> bool:
        return self.status == self.Status.ACTIVE

    @property
    def retired(self) -> bool:
        return self.status == self.Status.RETIRED


class Service(AgencyOwned):
    """Something that an agency counts at each affiliate, besides people."""

    class Rule(models.TextChoices):
        MEMBERS = "members", "One for each member in an age range"
        LEARNERS = "learners", "One for each member in an age range who speaks no English"
        CASE = "case", "One for each case"
        SUPPLIED = "supplied", "Given with each case"
        PEOPLE_IF = "people_if", "One for each person who meets a condition, such as a nationality"
        CASES_IF = "cases_if", "One for each case that meets a condition"
        TOTAL = "total", "As many as a number field says"

    BY_CRITERION = (Rule.PEOPLE_IF, Rule.CASES_IF)
    BY_FIELD = (*BY_CRITERION, Rule.TOTAL)
    HIDDEN_FROM_AFFILIATES = ("field", "values", "at_least", "at_most")

    name = models.CharField(max_length=60)
    rule = models.CharField(max_length=10, choices=Rule.choices)
    age_from = models.PositiveSmallIntegerField(null=True, blank=True)
    age_to = models.PositiveSmallIntegerField(null=True, blank=True)
    # These four make a `Criterion`. They are empty unless the rule reads them.
    field = models.CharField(max_length=60, blank=True, default="")
    values = models.JSONField(default=list, blank=True)
    at_least = models.FloatField(null=True, blank=True)
    at_most = models.FloatField(null=True, blank=True)
    retired = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["agency", "name"], name="one_service_name")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        """A retired one stays in view, because an earlier proposal may name it."""
        return models.Q()

    @property
    def key(self) -> str:
        """The key by which stored JSON refers to the service. Renaming does not change it."""
        return str(self.pk) if self.pk else PEOPLE

    @classmethod
    def rule_labels(cls) -> dict[str, str]:
        """Return each rule's label, with the agency's own host languages in it."""
        hosts = current_agency().host_languages_in_words
        return {rule.value: rule.label.replace(ENGLISH, hosts) for rule in cls.Rule}

    @property
    def noun(self) -> str:
        """Its name within a sentence. One made from a field may be a proper noun: “Eritreans”."""
        return self.name if self.field else self.name.lower()

    @property
    def criterion(self) -> Criterion:
        return Criterion(self.field, self.values, self.at_least, self.at_most)

    @property
    def definition(self) -> tuple[object, ...]:
        """All that decides a need. Stored runs hold a digest of it, so older rules add nothing."""
        by_age = (self.name, self.rule, self.age_from, self.age_to)
        return (*by_age, self.criterion) if self.field else by_age

    @property
    def description(self) -> str:
        """How a case's need follows from its members."""
        if self.field:
            return self._description_by_field()
        low, high = self.age_from, self.age_to
        if high is None:
            ages = f"aged {low} or over" if low else "with a birth date"
        else:
            ages = f"aged {low or 0} to {high}"
        return self.rule_labels().get(self.rule, "").replace("in an age range", ages)

    def _description_by_field(self) -> str:
        source = built_in_fields().get(self.field)
        source = source or match_fields(own_fields(with_retired=True))[self.field]
        of_members = source.holder == Holder.MEMBER
        retired = " (the field is retired, but recorded values still count)" * source.retired
        if self.rule == self.Rule.TOTAL:
            whose = "The total of its members'" if of_members else "Its"
            return f"{whose} “{source.label}”, rounded up{retired}"
        if self.rule == self.Rule.PEOPLE_IF:
            counted = "member whose" if of_members else "member of a case whose"
        else:
            counted = "case in which any member's" if of_members else "case whose"
        return f"One for each {counted} {self.criterion.in_words(source)}{retired}"


class SupportDefinition(Revised):
    """The stored form of `records.own_supports.OwnSupport`. It is retired, and never deleted."""

    HIDDEN_FROM_AFFILIATES = ("field", "values")

    name = models.CharField(max_length=60)
    field = models.CharField(max_length=60)
    values = models.JSONField(default=dict, blank=True)
    offered_in = models.ForeignKey(FieldDefinition, on_delete=models.PROTECT, related_name="+")
    retired = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    revision = models.PositiveIntegerField(default=1, help_text="Tells a stale edit.")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["agency", "name"], name="one_support_name")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        return models.Q(retired=False)


class ChangeRequest(AgencyOwned):
    """A change to an affiliate that binds only once somebody approves it."""

    class State(models.TextChoices):
        REQUESTED = "requested"
        APPROVED = "approved"
        REJECTED = "rejected"
        REPLACED = "replaced"  # A newer request came before anyone decided.
        WITHDRAWN = "withdrawn"  # Whoever asked took it back.

    affiliate: "models.ForeignKey[Affiliate, Affiliate]"
    reason = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=State.choices, default=State.REQUESTED)
    requested_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(auto_now_add=True)
    decided_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(null=True)
    decision_note = models.TextField(blank=True)

    class Meta:
        abstract = True

    def close(self, state: str, user: User | None, note: str = "") -> None:
        self.state, self.decided_by, self.decided_at = state, user, timezone.now()
        self.decision_note = note
        self.save()


class CapacityApproval(ChangeRequest):
    """One figure for one affiliate, service and fiscal year. The last one approved binds."""

    HIDDEN_FROM_AFFILIATES = ("reference", "reason", "decision_note")

    affiliate = models.ForeignKey(Affiliate, on_delete=models.PROTECT, related_name="approvals")
    # A figure for people has no service.
    service = models.ForeignKey(Service, null=True, on_delete=models.PROTECT, related_name="+")
    fiscal_year = models.PositiveSmallIntegerField()
    amount = models.PositiveIntegerField()
    reference = models.CharField(max_length=100, blank=True)
    by_affiliate = models.BooleanField(default=False)  # Its own staff proposed it.
    # Staff read the comment on their own figure here, since those on the agency's stay hidden.
    reply = models.TextField(blank=True, default="")

    class Meta:
        indexes = [models.Index(fields=["agency", "fiscal_year", "state"])]

    def __str__(self) -> str:
        return f"{self.amount} for fiscal year {self.fiscal_year}"

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        known = models.Q(by_affiliate=True) | models.Q(state=cls.State.APPROVED)
        return known & models.Q(affiliate__in=scope.affiliate_ids)

    @property
    def service_key(self) -> str:
        return str(self.service_id) if self.service_id else PEOPLE
