from django.db import models

from annie.imports.kinds import KINDS
from annie.tenancy.models import AgencyOwned, User


class Import(AgencyOwned):
    """The import of one file. All that can hold personal detail is in its `Upload`."""

    class State(models.TextChoices):
        READING = "reading", "Being read"
        UNREADABLE = "unreadable", "Cannot be read"
        COLUMNS = "columns", "Columns to confirm"
        QUESTIONS = "questions", "Questions to answer"
        WRONG = "wrong", "Has errors"
        READY = "ready", "Ready to import"
        COMMITTED = "committed", "Imported"
        DISCARDED = "discarded", "Discarded"

    CLOSED = (State.COMMITTED, State.DISCARDED)

    kind = models.CharField(max_length=40)
    state = models.CharField(max_length=10, choices=State.choices, default=State.READING)
    size = models.PositiveIntegerField(help_text="In bytes.")
    counts = models.JSONField(default=dict)  # Checking the file fills these in, by verdict.
    revision = models.PositiveIntegerField(default=1, help_text="Rises with every step.")
    created_by = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        indexes = [models.Index(fields=["state", "updated_at"])]

    def __str__(self) -> str:
        return f"Import {self.pk} ({self.kind})"

    @property
    def title(self) -> str:
        return KINDS[self.kind].title

    @property
    def subject(self) -> str:
        """The subject that this import's jobs carry."""
        return f"import:{self.pk}"

    @property
    def closed(self) -> bool:
        return self.state in self.CLOSED


class Upload(AgencyOwned):
    """A file and what was found in it. The row is deleted as soon as its import closes."""

    import_of = models.OneToOneField(Import, on_delete=models.CASCADE, related_name="upload")
    name = models.CharField(max_length=255)
    sheet = models.CharField(max_length=255, blank=True)
    encoding = models.CharField(max_length=20, blank=True)
    mapping = models.JSONField(null=True)  # It gives each header's column key, once confirmed.
    answers = models.JSONField(default=dict)
    # By header, the label and type that the user chose for a new field, in place of Annie's.
    new_fields = models.JSONField(default=dict)
    survey = models.JSONField(default=dict)  # see `previews.survey`
    preview = models.JSONField(default=dict)  # see `previews.preview`

    def __str__(self) -> str:
        return f"Upload of import {self.import_of_id}"


class Content(AgencyOwned):
    """An upload's bytes. They have a table of their own, so that most steps need not load them."""

    upload = models.OneToOneField(Upload, on_delete=models.CASCADE, related_name="+")
    data = models.BinaryField()
    # Release 0.1 stored a parsed copy of a workbook here. Nothing reads it: `data` has the file.
    packed = models.BinaryField(null=True)

    def __str__(self) -> str:
        return f"Content of upload {self.upload_id}"


class RememberedMapping(AgencyOwned):
    """The headers that an agency mapped otherwise than Annie would have guessed."""

    kind = models.CharField(max_length=40)
    mapping = models.JSONField(default=dict)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["agency", "kind"], name="one_mapping_a_kind")
        ]

    def __str__(self) -> str:
        return f"Mapping for {self.kind}"


class RememberedWord(AgencyOwned):
    """What an agency said that a word in its files means. The word may hold personal detail."""

    vocabulary = models.CharField(max_length=60)
    word = models.TextField()  # It is spelled as `word_key` gives it.
    meaning = models.CharField(max_length=100)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["agency", "vocabulary", "word"], name="one_meaning_a_word"
            )
        ]

    def __str__(self) -> str:
        return f"Remembered word {self.pk}"
