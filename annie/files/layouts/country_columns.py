"""Columns of countries, each read in one scheme of two-letter codes and one of three letters."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import cast

from annie.files.layouts.cells import Cells
from annie.files.layouts.conventions import Convention, Evidence, decide
from annie.files.layouts.words import Vocabulary, look_up_in, word_parser
from annie.files.tables import is_missing, name_key
from annie.files.tables.faults import quoted
from annie.vocabulary import words
from annie.vocabulary.countries import Scheme, country_candidates, country_choices, country_name
from annie.vocabulary.fips import NOT_COUNTRIES
from annie.vocabulary.spelling import plain
from annie.vocabulary.unhcr import UNHCR

COUNTRIES = Convention(
    topic="countries",
    question="The two-letter country codes could be FIPS or ISO: "
    "CG is DR Congo in FIPS, and the Republic of the Congo in ISO.",
    labels={"fips": "FIPS 10-4 codes", "iso": "ISO 3166 codes"},
    least_proofs=2,
)
THREE_LETTERS = Convention(
    topic="countries3",
    question="The three-letter country codes could be ISO's or UNHCR's: "
    "ARE is the United Arab Emirates in ISO, and Egypt for UNHCR.",
    labels={"iso": "ISO 3166 codes", "unhcr": "UNHCR codes"},
    least_proofs=2,
    usual="usual for three letters",
)
# People also shorten other countries so (CAM for Cameroon), so these do not show UNHCR's scheme.
_ALSO_ABBREVIATIONS = frozenset({"ANT", "BAH", "CAM", "CHI", "GUI", "MAU", "NGR", "NIG"})
_not_known = look_up_in({"": f"{words.NOT_KNOWN}, UU, ZZ, UKN, XXX"})


def _look_up(two: Scheme | None, three: Scheme | None, text: str) -> str | None:
    code = plain(text).upper()
    found = country_candidates(text, two if len(code) == 2 else three)
    if not found and three is None and code in UNHCR and code not in _ALSO_ABBREVIATIONS:
        return UNHCR[code]  # The column mixes the two schemes, and this code has one meaning.
    if len(found) == 1:
        return found[0]
    return "" if found and len(code) == 2 else _not_known(text)  # Two letters await the scheme.


def _hint(text: str) -> str:
    code = plain(text).upper()
    if code in NOT_COUNTRIES:
        return f"In the US programme's codes, this is {NOT_COUNTRIES[code]}."
    if code == "TIB" or code in UNHCR:
        return f"In UNHCR's codes, this is {country_name(UNHCR.get(code, 'Tibetan'))}."
    names = " or ".join(quoted(country_name(each)) for each in country_candidates(text))
    return names and (
        f"In another scheme, this is {names}." if len(code) == 2 else f"It is {names}."
    )


COUNTRY_WORDS = Vocabulary(
    key="country",
    title="Country",
    described_as="a country",
    meanings=lambda: dict(country_choices()),
    look_up=partial(_look_up, None, None),
    hint=_hint,
)


def country_parser(
    cells: Cells, key: str, items: Callable[[str], list[str]] = lambda text: [text]
) -> Callable[[str], str]:
    """Decide the column's schemes, and return a parser that gives alpha-3 codes."""
    codes: dict[str, int] = {}
    for text, index in cells.distinct(key).items():
        for item in [] if is_missing(text) else items(text):
            codes.setdefault(plain(item).upper(), index)
    two = _two_letter_scheme(cells, key, {c: i for c, i in codes.items() if len(c) == 2})
    three = _three_letter_scheme(cells, key, {c: i for c, i in codes.items() if len(c) == 3})
    look_up = partial(_look_up, cast(Scheme | None, two), cast(Scheme | None, three))
    return word_parser(cells, replace(COUNTRY_WORDS, look_up=look_up))


def _two_letter_scheme(cells: Cells, key: str, codes: Mapping[str, int]) -> str | None:
    evidence = Evidence({"fips": [], "iso": []}, [])
    for code, index in codes.items():
        fips, iso = country_candidates(code, "fips"), country_candidates(code, "iso")
        if fips and iso and fips != iso:
            evidence.undecided.append((index, code))
        elif fips != iso or code in NOT_COUNTRIES:
            evidence.proofs["iso" if iso else "fips"].append((index, code))
    settings = cells.settings
    as_in_export = key in cells and name_key(cells.header(key)) == "nationalitycode"
    assumed = "fips" if settings.trust_export_headers and as_in_export else None
    habit = settings.country_scheme if settings.country_scheme in COUNTRIES.labels else None
    scheme = decide(cells, COUNTRIES, key, evidence, habit=habit, assumed=assumed)
    if scheme == "iso" and (index := cells.distinct(key).get("NA", -1)) >= 0:
        cells.warn(index, key, "NA was read as not recorded.", "For Namibia, write NAM.")
    return scheme


def _three_letter_scheme(cells: Cells, key: str, codes: Mapping[str, int]) -> str | None:
    evidence = Evidence({"iso": [], "unhcr": []}, [])
    recoded = set(UNHCR.values())
    for code, index in codes.items():
        iso = country_candidates(code, "iso")
        if iso and iso != country_candidates(code, "unhcr"):
            evidence.undecided.append((index, code))
        elif code in recoded:
            evidence.proofs["iso"].append((index, code))
        elif code in UNHCR and not iso and code not in _ALSO_ABBREVIATIONS:
            evidence.proofs["unhcr"].append((index, code))
    settings = cells.settings
    # Those who write two letters in FIPS write three in ISO.
    habit, told = (
        scheme and ("unhcr" if scheme == "unhcr" else "iso")
        for scheme in (settings.country_scheme, settings.answers.get(COUNTRIES.topic))
    )
    if not evidence.proofs["unhcr"]:
        if not told and _is_own_export(cells):
            return "iso"
        if not evidence.undecided and not (habit == "unhcr" and evidence.proofs["iso"]):
            return told or habit
        answered = told or f"{THREE_LETTERS.topic}:{key}" in settings.answers
        if not habit and not answered:
            for index, code in [] if evidence.proofs["iso"] else evidence.undecided:
                message = (
                    f"{code} was read as {country_name(code)}, as in ISO 3166. "
                    f"In UNHCR's codes it means {country_name(UNHCR[code])}."
                )
                cells.warn(index, key, message, "If these are UNHCR's codes, choose that scheme.")
            return decide(cells, THREE_LETTERS, key, evidence, assumed="iso")
    return decide(cells, THREE_LETTERS, key, evidence, habit=habit, told=told)


def _is_own_export(cells: Cells) -> bool:
    """Annie exports cases with ISO codes, whatever the agency's setting."""
    return {"Nationality Code", "Excluded Affiliates", "Travel Date"} <= set(cells.table.header)
