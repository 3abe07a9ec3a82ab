"""Columns of countries, each read in one scheme of two-letter codes."""

from collections.abc import Callable
from functools import partial
from typing import cast

from annie.files.layouts.cell_values import suggestion
from annie.files.layouts.cells import Cells
from annie.files.layouts.conventions import Convention, Evidence, decide
from annie.files.tables import is_missing, name_key
from annie.files.tables.faults import BadValue, quoted
from annie.vocabulary.countries import Scheme, country_candidates, country_choices, country_name

COUNTRIES = Convention(
    topic="countries",
    question="The two-letter country codes could be FIPS or ISO: "
    "CG is DR Congo in FIPS, and the Republic of the Congo in ISO.",
    labels={"fips": "FIPS 10-4 codes", "iso": "ISO 3166 codes"},
    least_proofs=2,
)
MOST_SUGGESTIONS = 200


def country_parser(
    cells: Cells, key: str, items: Callable[[str], list[str]] = lambda text: [text]
) -> Callable[[str], str]:
    """Decide the column's scheme, and return a parser that gives alpha-3 codes."""
    first_rows: dict[str, int] = {}
    for text, index in cells.distinct(key).items():
        for item in [] if is_missing(text) else items(text):
            first_rows.setdefault(item.upper(), index)
    evidence = Evidence({"fips": [], "iso": []}, [])
    for text, index in first_rows.items():
        fips, iso = country_candidates(text, "fips"), country_candidates(text, "iso")
        if fips and iso and fips != iso:
            evidence.undecided.append((index, text))
        elif fips != iso:
            evidence.proofs["fips" if fips else "iso"].append((index, text))

    settings = cells.settings
    as_in_export = key in cells and name_key(cells.header(key)) == "nationalitycode"
    assumed = "fips" if settings.trust_export_headers and as_in_export else None
    scheme = decide(cells, COUNTRIES, key, evidence, habit=settings.country_scheme, assumed=assumed)
    if scheme == "iso" and (index := cells.distinct(key).get("NA", -1)) >= 0:
        cells.warn(index, key, "NA was read as not recorded.", "For Namibia, write NAM.")
    return partial(_parse, cast(Scheme | None, scheme), len(first_rows) <= MOST_SUGGESTIONS)


def _parse(scheme: Scheme | None, suggest: bool, text: str) -> str:
    found = country_candidates(text, scheme)
    if len(found) == 1:
        return found[0]
    if found and found != country_candidates(text, "iso"):
        return ""  # The user is being asked for the scheme.
    if found:
        names = " or ".join(quoted(country_name(code)) for code in found)
        raise BadValue("Two countries go by this name.", f"Write {names}.")
    if scheme and (other := country_candidates(text)):
        raise BadValue(
            f"The column is read as {COUNTRIES.labels[scheme]}, and this is not one.",
            f"If you mean {country_name(other[0])}, write {other[0]}, or choose the other scheme.",
        )
    if text.casefold() in {"unknown", "unk"}:
        return ""
    near = suggestion(text, [name for _, name in country_choices()]) if suggest and text[3:] else ""
    remedy = f"{near} Write the country's name in English, or its three-letter ISO code."
    raise BadValue("This is not a country that Annie knows.", remedy.strip())
