"""What the codes in a member's record are called on screen."""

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


def education_name(level: str) -> str:
    return {"Unknown": "Not recorded", "NONE": "None"}.get(level, level)
