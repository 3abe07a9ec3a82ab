"""Every kind of word that an agency can be asked about, by the key that its answers are under."""

from annie.files.layouts.arrivals import codes
from annie.files.layouts.country_columns import COUNTRY_WORDS

VOCABULARIES = {
    each.key: each
    for each in (
        codes.RELATIONSHIPS,
        *codes.CHOICES.values(),
        COUNTRY_WORDS,
        codes.LANGUAGES,
        codes.PROFICIENCY,
        codes.POOLS,
        codes.URGENCIES,
        codes.OUTCOMES,
        codes.OWN_OUTCOMES,
        codes.YES_OR_NO,
    )
}
