"""One name for each language, so that a family's language meets an affiliate's."""

import re
import string
from functools import lru_cache

from annie.vocabulary.spelling import plain

ENGLISH = "English"

# The name that Annie uses, then others. Close relatives that need different interpreters,
# such as Dari and Farsi or Kirundi and Kinyarwanda, stay apart.
_LANGUAGES = """
Acholi, Acoli | Afar | Albanian | Amharic, Amarinya | Anuak, Anyuak, Anywa | Arabic | Armenian
Assyrian, Assyrian Neo-Aramaic | Azerbaijani, Azeri | Balochi, Baluchi | Bambara
Belarusian, Belarussian, Byelorussian | Bembe, Kibembe, Ebembe | Bengali, Bangla | Bilen, Blin
Bosnian | Burmese, Myanmar | Cantonese, Chinese (Cantonese), Yue | Chaldean, Chaldean Neo-Aramaic
Chin | Chinese | Dari, Afghan Persian, Eastern Farsi, Farsi (Eastern), Farsi (Dari), Persian (Dari)
Dinka | Dzongkha | English | Ewe | Falam Chin, Falam, Chin (Falam)
Farsi, Persian, Western Farsi, Farsi (Western), Iranian Persian | French, Français
Fula, Fulani, Fulfulde, Pulaar, Peul | Fuliiru, Kifuliiru, Kifulero | Fur | Georgian | German
Haitian Creole, Kreyòl, Haitian, Creole (Haitian) | Hakha Chin, Hakha, Haka Chin, Chin (Hakha)
Hausa | Hazaragi | Hindi | Hmong | Indonesian, Bahasa Indonesia | Kachin, Jingpho, Jinghpaw | Karen
Karenni, Kayah, Red Karen | Khmer, Cambodian | Kikongo, Kongo | Kinyamulenge
Kinyarwanda, Ikinyarwanda, Rwandan | Kirundi, Rundi, Ikirundi | Krio | Kunama | Kurdish
Kurmanji, Northern Kurdish, Kurdish (Kurmanji), Kurdish (Northern) | Lao, Laotian | Lingala
Luganda, Ganda | Maay, Maay Maay, Mai Mai, Af Maay, Somali (Maay) | Malay, Bahasa Melayu
Mandarin, Mandarin Chinese, Chinese (Mandarin) | Mandinka | Masalit, Massalit | Mon
Nepali, Nepalese | Nuer | Oromo, Afaan Oromo, Afaan Oromoo, Oromiffa
Pashto, Pushto, Pashtu, Pushtu
Portuguese | Punjabi, Panjabi | Pwo Karen, Pwo, Karen (Pwo) | Rohingya | Romanian, Moldovan
Russian | Saho | Sango, Sangho | Sgaw Karen, Sgaw, Karen (Sgaw) | Shan | Sinhala, Sinhalese | Somali
Sorani, Central Kurdish, Kurdish (Sorani), Kurdish (Central) | Spanish, Español, Castilian
Swahili, Kiswahili, Kingwana, Congo Swahili | Tajik, Tajiki | Tamil
Tedim Chin, Tedim, Tiddim, Zomi, Chin (Tedim) | Thai | Tibetan | Tigre
Tigrinya, Tigrigna, Tigrina | Tshiluba, Ciluba, Luba-Kasai | Turkish | Turkmen | Ukrainian | Urdu
Uyghur, Uighur | Uzbek | Vietnamese | Wolof | Zaghawa
"""
_SPELLINGS = [entry.strip().split(", ") for entry in re.split(r"[|\n]", _LANGUAGES.strip())]
_BY_KEY = {plain(spelling): names[0] for names in _SPELLINGS for spelling in names}
_DIALECT = re.compile(r"[(\[][^)\]]*[)\]]?")


@lru_cache(maxsize=4096)
def language_name(text: str) -> str:
    """The name Annie uses: "KISWAHILI" is Swahili, and "Arabic (Sudanese Spoken)" is Arabic.

    A language that Annie does not know keeps its name, tidied.
    """
    bare = _DIALECT.sub(" ", text).strip() or text
    for spelling in (text, bare, bare.partition(",")[0]):
        if known := _BY_KEY.get(plain(spelling)):
            return known
    return string.capwords(bare)


def language_choices() -> list[str]:
    """The languages that Annie knows by name, in order. Any other may be used too."""
    return sorted(names[0] for names in _SPELLINGS)
