"""An agency's own fields, as a caller declares them. Pages import this, so it loads no numpy."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

YES_NO, NUMBER, CHOICE, CHOICES = "yes_no", "number", "choice", "choices"
FIELD_KINDS = {
    YES_NO: "yes or no",
    NUMBER: "a number",
    CHOICE: "one choice",
    CHOICES: "several choices",
}
FieldValue = bool | float | str | Collection[str] | None


@dataclass(frozen=True)
class Field:
    """One of an agency's own fields, for a scorer to learn from.

    Parameters
    ----------
    key
        Its name in `Person.fields`. Scorers store it, so it must never change.
    label
        What sentences and reports call it.
    kind
        A key of `FIELD_KINDS`. A value is a bool for "yes_no", an int or a float for "number", a
        str for "choice", and a collection of str for "choices".
    of_case
        Whether it describes the whole case. Every member must then carry the case's value.
    options
        What sentences call each choice, by its value. Any other is called by its value.

    Raises
    ------
    ValueError
        If the key or the label is empty, or the kind is unknown.
    """

    key: str
    label: str
    kind: str
    of_case: bool = False
    options: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        if not all(isinstance(text, str) and text for text in (self.key, self.label)):
            raise ValueError("A field needs a key and a label, both as text.")
        if self.kind not in FIELD_KINDS:
            kinds = ", ".join(FIELD_KINDS)
            raise ValueError(f"There is no kind of field '{self.kind}'. Choose from {kinds}.")
