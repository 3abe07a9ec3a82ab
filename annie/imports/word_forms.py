"""The form that asks what words mean, in an import and on the page of remembered words."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django import forms

from annie.imports.selectors import vocabularies
from annie.imports.services.words import Meanings


class WordsForm(forms.Form):
    """Each word is a mapping with the fields of `Word`. An open one starts with no meaning."""

    def __init__(self, words: Sequence[Mapping[str, Any]], data: Any, *, blank: str) -> None:
        super().__init__(data)
        self._vocabularies = vocabularies()
        # A field is named after its word, so that a page left open cannot answer for another.
        self._words = {
            f"{word['vocabulary']}:{word['key'].encode().hex()}": word
            for word in words
            if word["vocabulary"] in self._vocabularies
        }
        for name, word in self._words.items():
            self.fields[name] = forms.ChoiceField(
                choices=[("", blank), *self._vocabularies[word["vocabulary"]].answers().items()],
                initial=word["answer"],
                required=False,
            )

    def groups(self) -> Iterator[tuple[str, list[tuple[Mapping[str, Any], forms.BoundField]]]]:
        """Yield the title of each vocabulary that has words, with their fields."""
        for key, vocabulary in self._vocabularies.items():
            rows = [(w, self[name]) for name, w in self._words.items() if w["vocabulary"] == key]
            if rows:
                yield vocabulary.title, rows

    def meanings(self) -> Meanings:
        changed = {name: self._words[name] for name in self.changed_data if name in self.data}
        return {
            (word["vocabulary"], word["key"]): self.cleaned_data[name] or None
            for name, word in changed.items()
        }
