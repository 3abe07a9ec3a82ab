"""One name for each language, so that a family's language meets an affiliate's."""

import re
import string
from collections.abc import Iterable
from functools import lru_cache

from annie.vocabulary.spelling import plain

ENGLISH = "English"

# The name that Annie uses, then others. Close relatives that need different interpreters,
# such as Dari and Farsi or Kirundi and Kinyarwanda, stay apart.
_LANGUAGES = """
Acholi, Acoli | Afar | Albanian | Amharic, Amarinya | Anuak, Anyuak, Anywa | Armenian
Arabic, Arabe, Arabisch, العربية, عربي | Creole | Hakka | Hokkien, Min Nan
K'iche', Quiché | Mam | Q'eqchi', Kekchi | Polish, Polski | Korean | Tagalog, Filipino | Rakhine
Assyrian, Assyrian Neo-Aramaic | Azerbaijani, Azeri | Balochi, Baluchi | Bambara
Belarusian, Belarussian, Byelorussian | Bembe, Kibembe, Ebembe | Bengali, Bangla | Bilen, Blin
Bosnian | Burmese, Myanmar | Cantonese, Chinese (Cantonese), Yue | Chaldean, Chaldean Neo-Aramaic
Chin | Chinese | Dari, Afghan Persian, Eastern Farsi, Farsi (Eastern), Farsi (Dari), Persian (Dari)
Dinka | Dzongkha | English, Anglais, Inglés, Englisch | Ewe | Falam Chin, Falam, Chin (Falam)
Farsi, Persian, Western Farsi, Farsi (Western), Iranian Persian, Persan, فارسی, Persian (Farsi)
French, Français, Francés, Französisch, Francese | German, Deutsch, Allemand, Alemán, Tedesco
Fula, Fulani, Fulfulde, Pulaar, Peul | Fuliiru, Kifuliiru, Kifulero | Fur | Georgian
Haitian Creole, Kreyòl, Haitian, Creole (Haitian), Haitian Creole French, Kreyòl Ayisyen
Hakha Chin, Hakha, Haka Chin, Chin (Hakha)
Hausa | Hazaragi | Hindi | Hmong | Indonesian, Bahasa Indonesia | Kachin, Jingpho, Jinghpaw, Jingpaw
Karen
Karenni, Kayah, Red Karen | Khmer, Cambodian | Kikongo, Kongo | Kinyamulenge
Kinyarwanda, Ikinyarwanda, Rwandan | Kirundi, Rundi, Ikirundi | Kunama | Kurdish, Kurde
Krio, Sierra Leonean Creole, Sierra Leone Creole, Sierra Leonean Creole English
Kurmanji, Northern Kurdish, Kurdish (Kurmanji), Kurdish (Northern) | Lao, Laotian | Lingala
Luganda, Ganda | Maay, Maay Maay, Mai Mai, Af Maay, Somali (Maay) | Malay, Bahasa Melayu
Mandarin, Mandarin Chinese, Chinese (Mandarin) | Mandinka | Masalit, Massalit | Mon
Nepali, Nepalese | Nuer | Oromo, Afaan Oromo, Afaan Oromoo, Oromiffa
Pashto, Pushto, Pashtu, Pushtu, Pakhtu, Pakhto, Pukhto, Pachto, پښتو
Portuguese, Português | Punjabi, Panjabi | Pwo Karen, Pwo, Karen (Pwo) | Rohingya
Romanian, Moldovan | Russian, Russe, Ruso, Русский
Saho | Sango, Sangho | Sgaw Karen, Sgaw, Karen (Sgaw) | Shan | Sinhala, Sinhalese | Somali
Sorani, Central Kurdish, Kurdish (Sorani), Kurdish (Central) | Spanish, Español, Castilian, Espagnol
Swahili, Kiswahili, Kingwana, Congo Swahili | Tajik, Tajiki | Tamil
Tedim Chin, Tedim, Tiddim, Zomi, Chin (Tedim) | Thai | Tibetan | Tigre
Tigrinya, Tigrigna, Tigrina | Tshiluba, Ciluba, Luba-Kasai | Turkish | Turkmen | Urdu
Ukrainian, Ukrainien, Українська
Uyghur, Uighur | Uzbek | Vietnamese | Wolof | Zaghawa
Basque, Euskara | Bulgarian | Catalan, Català | Croatian, Hrvatski | Czech, Čeština | Danish, Dansk
Dutch, Nederlands, Néerlandais, Niederländisch | Estonian, Eesti | Finnish, Suomi | Galician, Galego
Greek, Ελληνικά | Hebrew | Hungarian, Magyar | Icelandic, Íslenska | Irish, Gaeilge | Japanese
Italian, Italiano, Italien, Italienisch | Latvian | Lithuanian | Luxembourgish, Luxembourgeois
Macedonian | Maltese | Maori | Norwegian, Norsk | Romansh, Rumantsch, Romanche, Rätoromanisch
Serbian | Slovak | Slovenian, Slovene | Swedish, Svenska | Welsh, Cymraeg
"""
_SPELLINGS = [entry.strip().split(", ") for entry in re.split(r"[|\n]", _LANGUAGES.strip())]
_BY_KEY = {plain(spelling): names[0] for names in _SPELLINGS for spelling in names}
_DIALECT = re.compile(r"[(\[,]|\s[-–—]\s")
# Each of these names several languages, so what follows it in brackets is no mere dialect.
_GROUPS = frozenset({"Chin", "Chinese", "Creole", "Karen", "Kurdish"})
# Release 0.1 could store each of these under its group's name.
_GROUP_OF = {
    **dict.fromkeys(("Cantonese", "Mandarin", "Hakka", "Hokkien"), "Chinese"),
    **dict.fromkeys(("Haitian Creole", "Krio"), "Creole"),
}
_VARIETY = re.compile(
    r"((north|south|east|west)(ern)?|central|standard|modern|spoken|classical|colloquial|dialect"
    r"|other|iraqi|syrian|sudanese|egyptian|levantine|chadian|yemeni|moroccan|lebanese|gulf"
    r"|palestinian|jordanian|libyan|algerian|tunisian|mesopotamian|congo(lese)?|afghan|iranian"
    r"|brazilian|canadian|american|british|mexican|native|fluent|basic|some|good|\s)+",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def known_language(text: str, *, exactly: bool = False) -> str | None:
    """The name Annie uses, or None if it does not know the language.

    "KISWAHILI" is Swahili. Unless it must match `exactly`, "Arabic (Sudanese Spoken)" is Arabic.
    """
    if (name := _BY_KEY.get(plain(text))) or exactly:
        return name
    head, variety = _head_and_variety(text)
    if (name := _BY_KEY.get(plain(head))) is None:
        # This reads "Sudanese Arabic", in which only words of place or skill come first.
        before, _, last = head.rpartition(" ")
        name = _BY_KEY.get(plain(last)) if _VARIETY.fullmatch(before) else None
        return None if name in _GROUPS else name
    if _is_signed(variety):
        return None
    # After a dash comes a dialect or another spelling, or else a second language.
    dialect = _VARIETY.fullmatch(variety) or "dialect" in variety.casefold()
    if name not in _GROUPS and variety and not dialect and not re.search(r"[(\[,]", text):
        return name if _BY_KEY.get(plain(variety)) == name else None
    if name not in _GROUPS or plain(variety) in {"other", "native", "fluent", "basic", "some"}:
        return name
    member = _BY_KEY.get(plain(variety)) or _BY_KEY.get(plain(variety + name), "")
    return member if _GROUP_OF.get(member) == name else None


@lru_cache(maxsize=4096)
def language_name(text: str) -> str:
    """The name Annie uses. A language that Annie does not know keeps its name, tidied."""
    if known := known_language(text):
        return known
    head, variety = _head_and_variety(text)
    if (group := _BY_KEY.get(plain(head))) and (group in _GROUPS or _is_signed(variety)):
        return f"{group} ({string.capwords(variety)})"
    return string.capwords(re.sub(r"[(\[][^)\]]*[)\]]?", " ", text).strip() or text)


def names_a_variety(language: str, text: str) -> bool:
    """Tell whether text after a comma narrows the language before it, or is another language."""
    if _VARIETY.fullmatch(text):
        return True
    return _BY_KEY.get(plain(language)) in _GROUPS and bool(known_language(f"{language} ({text})"))


def shares_language(spoken: Iterable[str], offered: Iterable[str]) -> bool:
    """Compare stored names by today's spellings.

    A bare "Chinese" or "Creole" does not say which, so it meets any of its group.
    """
    names, groups = _names_and_groups(tuple(spoken))
    their_names, their_groups = _names_and_groups(tuple(offered))
    return bool(names & their_names or names & their_groups or groups & their_names)


@lru_cache(maxsize=4096)
def _names_and_groups(stored: tuple[str, ...]) -> tuple[frozenset[str], frozenset[str]]:
    names = frozenset(map(language_name, stored))
    return names, frozenset(_GROUP_OF.get(name) or name.partition(" (")[0] for name in names)


def _is_signed(variety: str) -> bool:
    return "sign" in variety.casefold().split()


def _head_and_variety(text: str) -> tuple[str, str]:
    head, *rest = _DIALECT.split(text, maxsplit=1)
    return head.strip(), "".join(rest).strip(" ()[]")


def spellings_of(name: str) -> list[str]:
    """Every name that Annie knows a language by, starting with its own."""
    return next((names for names in _SPELLINGS if names[0] == name), [name])


def language_choices() -> list[str]:
    """The languages that Annie knows by name, in order. Any other may be used too."""
    return sorted(names[0] for names in _SPELLINGS)
