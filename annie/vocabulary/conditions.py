"""One spelling for each medical condition, so that a case's need meets an affiliate's support."""

import re

_CAPITALS = re.compile(r"\b(adhd|aids|ckd|copd|hiv|ltbi|ptsd|tb|tbi|ii|iii|iv|(?<= )[b-e])\b")


def condition_name(text: str) -> str:
    """Return one spelling whatever the letter case: "HEPATITIS b" is "Hepatitis B"."""
    name = _CAPITALS.sub(lambda word: word[0].upper(), " ".join(text.lower().split()))
    return name[:1].upper() + name[1:]
