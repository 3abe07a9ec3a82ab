"""What an agency has said that words in its files mean."""

from collections.abc import Mapping
from typing import Any

from annie.audit.services import change
from annie.common.errors import Refused
from annie.files.layouts.words import word_key
from annie.imports.models import RememberedWord
from annie.imports.selectors import vocabularies
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

# The keys are a vocabulary's key and a word. A meaning of None forgets the word.
Meanings = Mapping[tuple[str, str], str | None]


def change_words(*, actor: Actor, meanings: Meanings) -> None:
    """Change or forget remembered words. Cases that were imported with them stay as they are."""
    with change(actor, Permission.IMPORT_FILES) as trail:
        remembered = set(RememberedWord.objects.values_list("vocabulary", "word"))
        if any((kind, word_key(word)) not in remembered for kind, word in meanings):
            raise Refused("Annie does not remember that word.", field="words")
        store_words(meanings)
        # A word may hold personal detail, so the trail only counts them.
        trail.record("import.words_changed", actor.agency, after={"count": len(meanings)})


def store_words(meanings: Meanings) -> None:
    """Write the meanings, within the caller's change."""
    known = vocabularies()
    for (kind, word), meaning in meanings.items():
        which: dict[str, Any] = {"vocabulary": kind, "word": word_key(word)}
        if meaning is None:
            RememberedWord.objects.filter(**which).delete()
        elif kind in known and meaning in known[kind].answers():
            RememberedWord.objects.update_or_create(**which, defaults={"meaning": meaning})
        else:
            raise Refused("That is not one of the meanings that Annie offers.", field="words")
