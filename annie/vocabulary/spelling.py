"""Comparing names whatever their letter case, accents and punctuation."""

import unicodedata


def plain(text: str) -> str:
    """Only the letters and digits, in lower case: "Côte d'Ivoire" is "cotedivoire"."""
    letters = unicodedata.normalize("NFKD", text).casefold().replace("ı", "i")
    return "".join(filter(str.isalnum, letters))
