import json
from functools import cached_property
from typing import Any

from django.db import models

from annie.tenancy.actor import Channel
from annie.tenancy.models import AgencyOwned


class Entry(AgencyOwned):
    """One link of an agency's chain. Triggers refuse to change or delete it.

    People and objects are plain ids, not foreign keys, so an entry outlives them, and it holds
    no personal detail, so they can be erased while the chain stays whole.
    """

    number = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    actor_id = models.BigIntegerField(null=True)
    role = models.CharField(max_length=20, blank=True)
    channel = models.CharField(max_length=10, choices=Channel.choices)
    token_id = models.BigIntegerField(null=True)
    request_id = models.CharField(max_length=32)
    action = models.CharField(max_length=60)
    object_type = models.CharField(max_length=60)
    object_id = models.BigIntegerField()
    # These are text because PostgreSQL rewrites numbers in JSON, which would break the digest.
    before_json = models.TextField()
    after_json = models.TextField()
    cases_digest = models.CharField(max_length=64, blank=True)
    note_digest = models.CharField(max_length=64, blank=True)
    digest = models.CharField(max_length=64)

    class Meta:
        verbose_name_plural = "entries"
        constraints = [models.UniqueConstraint(fields=["agency", "number"], name="one_chain")]
        indexes = [
            models.Index(fields=["agency", "object_type", "object_id", "number"]),
            models.Index(fields=["agency", "action", "number"]),
            models.Index(fields=["agency", "actor_id", "number"]),
        ]

    def __str__(self) -> str:
        return f"Entry {self.number}: {self.action}"

    @cached_property
    def before(self) -> dict[str, Any]:
        return json.loads(self.before_json)

    @cached_property
    def after(self) -> dict[str, Any]:
        return json.loads(self.after_json)


class Mention(AgencyOwned):
    """Puts an entry on a case's timeline. Guarded by triggers and by the entry's digest."""

    entry = models.ForeignKey(Entry, on_delete=models.PROTECT, related_name="mentions")
    case_id = models.BigIntegerField()

    class Meta:
        # With an index on the case alone, SQLite sometimes prefers the agency's, and reads it all.
        # The case comes first, since a join from the entries does not name this table's agency.
        indexes = [models.Index(fields=["case_id", "agency"], name="audit_mention_by_case")]

    def __str__(self) -> str:
        return f"Case {self.case_id} in entry {self.entry_id}"


class Note(AgencyOwned):
    """Free text, which may name a person. It sits beside the chain, which holds its digest."""

    entry = models.OneToOneField(Entry, on_delete=models.PROTECT, related_name="note")
    text = models.TextField()

    def __str__(self) -> str:
        return f"Note on entry {self.entry_id}"


class Head(AgencyOwned):
    """Where the chain ends, sealed with the key, so that dropping the last entries shows."""

    length = models.PositiveBigIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True)
    seal = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["agency"], name="one_head")]

    def __str__(self) -> str:
        return f"{self.length} entries"


class Check(AgencyOwned):
    """The stored result of verifying the chain, which takes too long to do in a request."""

    at = models.DateTimeField(auto_now_add=True)
    entries = models.PositiveBigIntegerField()
    broken_at = models.PositiveBigIntegerField(null=True)
    cause = models.CharField(max_length=200, blank=True)
    checkpoint_length = models.PositiveBigIntegerField(null=True)

    def __str__(self) -> str:
        return f"Check of {self.entries} entries"
