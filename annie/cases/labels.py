"""How case numbers, and the codes in a member's record, are worded on screen."""

from collections.abc import Sequence

RELATIONSHIPS = {
    "PA": "Principal applicant",
    "HU": "Husband",
    "WI": "Wife",
    "SP": "Spouse",
    "SO": "Son",
    "DA": "Daughter",
    "SN": "Stepson",
    "SD": "Stepdaughter",
    "OTHER": "Other relative",
}
SEXES = {"F": "Female", "M": "Male", "X": "Other"}


def listed(numbers: Sequence[str], most: int = 12) -> str:
    rest = f" and {len(numbers) - most:,} more" if len(numbers) > most else ""
    return ", ".join(numbers[:most]) + rest


def education_name(level: str) -> str:
    return {"Unknown": "Not recorded", "NONE": "None"}.get(level, level)
