from datetime import date
from decimal import Decimal
from typing import Any, ClassVar, Self

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from annie.common.errors import ScopeError
from annie.records.host_languages import DEFAULT_HOST_LANGUAGES, in_words
from annie.tenancy.affiliate_scope import AffiliateScope
from annie.tenancy.roles import Role
from annie.tenancy.scope import ScopedManager, current_agency


class User(AbstractBaseUser):
    """A person who signs in. What they may do comes only from their memberships."""

    email = models.EmailField(unique=True)
    name = models.CharField(max_length=150)
    is_active = models.BooleanField(default=True)
    # This is false for an account made from a copied invitation link, which proves no address.
    email_confirmed = models.BooleanField(default=False)
    # Raising it ends every sign-in, in whichever browser.
    sign_in_generation = models.PositiveIntegerField(default=0)

    objects: ClassVar[BaseUserManager[Self]] = BaseUserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.name or self.email

    def get_session_auth_hash(self) -> str:
        return f"{super().get_session_auth_hash()}.{self.sign_in_generation}"


def usual_override_reasons() -> list[str]:
    # Auditors see these beside a case number, so none of them tells anything about a person.
    return [
        "The family's needs",
        "Family or community nearby",
        "Housing",
        "The affiliate asked",
        "Balance between affiliates",
        "Annie's data is out of date",
        "Other",
    ]


def usual_host_languages() -> list[str]:
    return list(DEFAULT_HOST_LANGUAGES)


def _between(low: int, high: int) -> list[Any]:
    return [MinValueValidator(low), MaxValueValidator(high)]


class Agency(models.Model):
    """A resettlement organisation: the tenant, with its own rules."""

    name = models.CharField(max_length=150)
    slug = models.SlugField(unique=True)
    synthetic = models.BooleanField(default=False, help_text="Its data describes no real people.")
    time_zone = models.CharField(max_length=64, default="America/New_York")

    fiscal_year_starts = models.PositiveSmallIntegerField(default=10, validators=_between(1, 12))
    working_age_from = models.PositiveSmallIntegerField(default=18, validators=_between(14, 30))
    working_age_to = models.PositiveSmallIntegerField(default=64, validators=_between(40, 99))
    large_family_size = models.PositiveSmallIntegerField(default=6, validators=_between(2, 30))
    outcome_days = models.PositiveSmallIntegerField(default=90, validators=_between(1, 1000))
    # These are Annie's names for the languages, in alphabetical order.
    host_languages = models.JSONField(default=usual_host_languages)
    max_fill = models.DecimalField(
        max_digits=4, decimal_places=2, default=Decimal("1.10"), validators=_between(1, 3)
    )
    min_fill = models.DecimalField(
        max_digits=4, decimal_places=2, default=Decimal("0.90"), validators=_between(0, 1)
    )
    # New rounds start with these three. The groupings are keys from `cases/groupings.py`.
    floor_groupings = models.JSONField(default=list, blank=True)
    group_floor_percent = models.PositiveSmallIntegerField(default=100, validators=_between(0, 200))
    keep_percent = models.PositiveSmallIntegerField(default=98, validators=_between(0, 100))
    # An agency that is older than group floors is offered them until an administrator answers.
    offer_floors = models.BooleanField(default=False)
    allow_self_approval = models.BooleanField(default=False)
    require_two_step = models.BooleanField(default=False)
    # Switching this off hides the names that are stored. Only a supervisor can erase them.
    keeps_names = models.BooleanField(default=False)
    override_reasons = models.JSONField(default=usual_override_reasons)
    # A family's page prints this. If it is empty, the page points to their caseworker.
    objection_contact = models.CharField(max_length=1000, blank=True, default="")
    # Referrals are always made. This decides whether pages and the trail speak of them.
    uses_referrals = models.BooleanField(default=False)
    referral_days = models.PositiveSmallIntegerField(default=7, validators=_between(1, 365))

    # These say how to read an ambiguous import. If one is empty, Annie asks each time.
    date_order = models.CharField(
        max_length=3, blank=True, choices=[("mdy", "Month first"), ("dmy", "Day first")]
    )
    country_scheme = models.CharField(
        max_length=5,
        blank=True,
        choices=[("fips", "FIPS 10-4"), ("iso", "ISO 3166"), ("unhcr", "UNHCR")],
    )

    class Meta:
        ordering = ["name"]
        verbose_name_plural = "agencies"

    def __str__(self) -> str:
        return self.name

    @property
    def host_languages_in_words(self) -> str:
        return in_words(self.host_languages)

    def fiscal_year(self, day: date) -> int:
        """A fiscal year takes the name of the calendar year in which it ends."""
        return day.year + (1 < self.fiscal_year_starts <= day.month)

    def fiscal_year_start(self, year: int) -> date:
        return date(year - (self.fiscal_year_starts > 1), self.fiscal_year_starts, 1)


class AgencyOwned(models.Model):
    """A row of one agency. `objects` raises outside that agency's scope and never leaves it."""

    agency = models.ForeignKey(Agency, on_delete=models.PROTECT, related_name="+", editable=False)

    objects: ClassVar[ScopedManager[Self]] = ScopedManager()
    # This manager is for look-ups that come before any agency is known, or that span agencies.
    unscoped: ClassVar[models.Manager[Self]] = models.Manager()

    HIDDEN_FROM_AFFILIATES: ClassVar[tuple[str, ...]] = ()  # Reading these columns raises.

    class Meta:
        abstract = True
        base_manager_name = "objects"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.enforce_scope()
        super().save(*args, **kwargs)

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q | None:
        """Select the rows that an affiliate's staff may reach. With None, their queries raise.

        The condition is compiled once for each scope, so it may not depend on anything else.
        """
        return None

    def enforce_scope(self) -> None:
        agency_id = current_agency().pk
        if self.agency_id is None:
            self.agency_id = agency_id
        for row in (self, *self._state.fields_cache.values()):
            if isinstance(row, AgencyOwned) and row.agency_id != agency_id:
                raise ScopeError(f"This {type(row).__name__} belongs to another agency.")


class Membership(AgencyOwned):
    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    roles = models.JSONField(default=list)
    # Affiliate staff work for these. They are plain ids, as affiliates belong to an app above.
    affiliate_ids = models.JSONField(default=list)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency", "user"], name="one_membership")]

    def __str__(self) -> str:
        return str(self.user)

    @classmethod
    def affiliate_filter(cls, scope: AffiliateScope) -> models.Q:
        return models.Q(user=scope.user_id)

    @property
    def role_names(self) -> list[str]:
        return [role.label for role in Role if role in self.roles]
