"""What a case's fields are called, in previews and on the trail."""

_NAMES = {
    "allocated_on": "allocation date",
    "arrived_on": "arrival date",
    "assurance_due": "assurance deadline",
    "conditions": "medical conditions",
    "cross_references": "cross-references",
    "employed": "outcome",
    "english": "English",
    "free": "free or tied",
    "sex": "gender",
}


def field_name(field: str) -> str:
    return _NAMES.get(field) or field.replace("_", " ")
