"""Countries by FIPS 10-4, ISO or UNHCR code, or by name. Annie keeps the ISO alpha-3 code."""

import gettext
import re
from functools import cache
from typing import Literal, NamedTuple

from annie.vocabulary.fips import FIPS
from annie.vocabulary.spelling import plain
from annie.vocabulary.unhcr import UNHCR, UNHCR_NAMES

Scheme = Literal["fips", "iso", "unhcr"]

STATELESS = "XXA"  # as travel documents write it (ICAO 9303)

# The first is the name that Annie shows.
_NAMES = {
    "ARE": "United Arab Emirates; UAE",
    "BIH": "Bosnia and Herzegovina; Bosnia; Bosnia-Herzegovina",
    "BLR": "Belarus; Byelorussia; Belorussia",
    "BRN": "Brunei",
    "CAF": "Central African Republic; CAR; Central African Rep.",
    "CIV": "Côte d'Ivoire; Ivory Coast",
    "COD": "DR Congo; DRC; Congo DR; Congo DRC; Congo-Kinshasa; Zaire; RD Congo; RDC; "
    "Democratic Republic of the Congo; Dem. Rep. Congo; Dem. Rep. of the Congo; "
    "Congo, Dem. Rep.; Congo, Democratic Republic; Democratic Republic Congo",
    "COG": "Republic of the Congo; Congo-Brazzaville; Congo, Rep.; Congo Republic; "
    "Congo, Republic of the",
    "CPV": "Cabo Verde; Cape Verde",
    "CZE": "Czechia; Czech Republic",
    "ESH": "Western Sahara",
    "FSM": "Micronesia",
    "GBR": "United Kingdom; Great Britain; Britain",
    "IRN": "Iran; Iran (Islamic Rep. of)",
    "KOR": "South Korea; Korea, South; Republic of Korea",
    "MKD": "North Macedonia; Macedonia",
    "MMR": "Myanmar; Burma; Myanmar (Burma); Burma (Myanmar)",
    "PRK": "North Korea; Korea, North; DPRK",
    "PSE": "Palestine; State of Palestine; Palestinian Territories; West Bank; Gaza; Gaza Strip; "
    "West Bank and Gaza; Occupied Palestinian Territory",
    "RUS": "Russia",
    "SSD": "South Sudan; Sudan, South",
    "SWZ": "Eswatini; Swaziland",
    "SYR": "Syria; Syrian Arab Rep.",
    "TLS": "Timor-Leste; East Timor",
    "TUR": "Türkiye; Turkey",
    "TZA": "Tanzania; United Rep. of Tanzania",
    "VAT": "Holy See; Vatican; Vatican City",
    "XKX": "Kosovo",
    STATELESS: "Stateless; No nationality",
}
# ISO gives the bare name to the smaller Congo; in resettlement it mostly means the larger.
_SHARED_NAMES = {"congo": ("COD", "COG"), "korea": ("PRK", "KOR")}
_OTHER_LANGUAGES = ("fr", "es", "de", "pt", "it", "nl", "sv", "tr", "uk", "ru", "ar")
_SMALL_WORDS = re.compile(r"\b(the|of|and)\b", re.IGNORECASE)


class _Register(NamedTuple):
    names: dict[str, str]  # by alpha-3 code
    alpha_2: dict[str, str]
    by_name: dict[str, str]


def country_code(text: str, scheme: Scheme | None = None) -> str | None:
    """The alpha-3 code, or None if the text is no country or could be two.

    `scheme` says how to read two letters: CG is DR Congo in FIPS and its neighbour in ISO.
    Three letters are ISO's, unless it is "unhcr": ARE is then Egypt.
    """
    candidates = country_candidates(text, scheme)
    return candidates[0] if len(candidates) == 1 else None


def country_candidates(text: str, scheme: Scheme | None = None) -> tuple[str, ...]:
    """Every country that the text could mean."""
    register = _register()
    code = plain(text).upper()
    if len(code) == 2:
        readings = {"fips": FIPS.get(code), "iso": register.alpha_2.get(code)}
        found = [readings[scheme]] if scheme in readings else list(readings.values())
        return tuple(dict.fromkeys(filter(None, found)))
    if scheme == "unhcr" and code in UNHCR:
        return (UNHCR[code],)
    if code in register.names:
        return (code,)
    key = _name_key(text)
    if key in _SHARED_NAMES:
        return _SHARED_NAMES[key]
    if key in register.by_name:
        return (register.by_name[key],)
    return _translated_names().get(key, ()) if len(code) > 3 else ()


def country_name(code: str) -> str:
    """The name for an alpha-3 code. An unknown code is returned as it is."""
    return _register().names.get(code, code)


def country_choices() -> list[tuple[str, str]]:
    """Every (alpha-3 code, name), in order of name."""
    return sorted(_register().names.items(), key=lambda choice: plain(choice[1]))


def _name_key(name: str) -> str:
    return plain(_SMALL_WORDS.sub("", re.sub(r"(?i)\bst\b", "saint", name)))


@cache
def _register() -> _Register:
    import pycountry  # It is imported on first use, so that pages and commands start fast.

    register = _Register({}, {"XK": "XKX"}, {})
    for country in pycountry.countries:
        register.names[country.alpha_3] = getattr(country, "common_name", country.name)
        register.alpha_2[country.alpha_2] = country.alpha_3
        for kind in ("name", "common_name", "official_name"):
            register.by_name[_name_key(getattr(country, kind, country.name))] = country.alpha_3
    register.by_name.update((_name_key(name), code) for name, code in UNHCR_NAMES.items())
    for code, listed in _NAMES.items():
        names = listed.split("; ")
        register.names[code] = names[0]
        register.by_name.update((_name_key(name), code) for name in names)
    return register


@cache
def _translated_names() -> dict[str, tuple[str, ...]]:
    import pycountry

    found: dict[str, set[str]] = {}
    for language in _OTHER_LANGUAGES:
        words = gettext.translation("iso3166-1", pycountry.LOCALES_DIR, [language], fallback=True)
        for country in pycountry.countries:
            for kind in ("name", "common_name", "official_name"):
                name = getattr(country, kind, country.name)
                codes = _SHARED_NAMES.get(_name_key(name), (country.alpha_3,))
                found.setdefault(_name_key(words.gettext(name)), set()).update(codes)
    return {key: tuple(sorted(codes)) for key, codes in found.items()}
