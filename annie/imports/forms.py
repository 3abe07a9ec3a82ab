from collections import defaultdict
from typing import Any

from django import forms

from annie.affiliates.models import Affiliate
from annie.fields.forms import label_field
from annie.files.tables import Limits
from annie.files.tables.limits import megabytes
from annie.imports.models import Upload
from annie.imports.services.steps import CONVENTIONS, ENCODINGS
from annie.records.own_fields import TYPE_LABELS

_ASKED = {
    "dates": "How are the dates written?",
    "countries": "Which country codes are these?",
    "countries3": "Which three-letter country codes are these?",
}


class UploadForm(forms.Form):
    file = forms.FileField(
        help_text=f"An Excel workbook (.xlsx), CSV or TSV, of up to "
        f"{megabytes(Limits().file_bytes)} and {Limits().rows:,} rows.",
        # The picker allows .xls and .ods so that Annie can refuse them with advice.
        widget=forms.FileInput({"accept": ".xlsx,.csv,.tsv,.txt,.xls,.ods"}),
        error_messages={"required": "Choose a file.", "empty": "This file is empty."},
    )


class SourceForm(forms.Form):
    """Asks for the sheet or the encoding, but only where this file leaves a choice."""

    def __init__(self, upload: Upload, data: Any = None) -> None:
        super().__init__(data)
        survey = upload.survey
        if len(survey.get("sheets", ())) > 1:
            self.fields["sheet"] = forms.ChoiceField(
                choices=[(name, name) for name in survey["sheets"]],
                initial=upload.sheet or survey["sheet"],
            )
        doubted = any("encoding" in each["remedy"] for each in upload.preview.get("errors", ()))
        if doubted or upload.encoding or survey.get("encoding") in ENCODINGS:
            self.fields["encoding"] = forms.ChoiceField(
                label="Alphabet",
                choices=[(key, f"{label} ({key})") for key, label in ENCODINGS.items()],
                initial=upload.encoding,
            )


class AnswersForm(forms.Form):
    """Asks one question for each open topic. With none open, it offers Annie's own choices."""

    def __init__(self, upload: Upload, data: Any = None) -> None:
        super().__init__(data)
        self._keys: dict[str, list[str]] = defaultdict(list)
        asked = defaultdict(list)
        for question in upload.preview["questions"]:
            asked[question["key"].partition(":")[0]].append(question)
        for topic, questions in asked.items():
            examples = "; ".join(
                f"“{each['value']}” in row {each['row']}, column {each['column']}"
                for each in questions
            )
            hint = f"{questions[0]['text']} For example: {examples}."
            self._add(topic, _ASKED[topic], hint, questions[0]["options"])
            self._keys[topic] = [question["key"] for question in questions]
        for choice in () if asked else upload.preview["choices"]:
            if convention := CONVENTIONS.get(choice["key"].partition(":")[0]):
                hint = f"Read as {choice['label']}: {choice['reason']}."
                self._add(choice["key"], choice["column"], hint, convention.labels.items())
                self.initial[choice["key"]] = choice["value"]
                self._keys[choice["key"]] = [choice["key"]]

    def _add(self, name: str, label: str, hint: str, options: Any) -> None:
        self.fields[name] = forms.ChoiceField(
            label=label,
            help_text=hint,
            choices=[(value, text[0].upper() + text[1:]) for value, text in options],
            widget=forms.RadioSelect,
            error_messages={"required": "Choose one."},
        )

    def answers(self) -> dict[str, str]:
        return {
            key: self.cleaned_data[name] for name in self.changed_data for key in self._keys[name]
        }


class NewFieldsForm(forms.Form):
    """Asks for the name and the type of each field that the file would add."""

    def __init__(self, upload: Upload, data: Any = None) -> None:
        super().__init__(data)
        self._new = [each for each in upload.preview.get("fields", ()) if each["is_new"]]
        for at, each in enumerate(self._new):
            self.fields[f"label_{at}"] = label_field(initial=each["label"])
            self.fields[f"type_{at}"] = forms.ChoiceField(
                label="Type", choices=list(TYPE_LABELS.items()), initial=each["type"]
            )

    def rows(self) -> list[tuple[str, forms.BoundField, forms.BoundField]]:
        return [
            (each["header"], self[f"label_{at}"], self[f"type_{at}"])
            for at, each in enumerate(self._new)
        ]

    def described(self) -> dict[str, dict[str, str]]:
        data = self.cleaned_data
        return {h: {"label": data[a.name], "type": data[b.name]} for h, a, b in self.rows()}


class SpellingsForm(forms.Form):
    """Asks which affiliate each unknown name means. It suggests one, and never chooses it."""

    def __init__(self, upload: Upload, data: Any = None) -> None:
        super().__init__(data)
        unknown = upload.preview.get("unknown_affiliates", ())
        self._affiliates = {str(a.pk): a for a in Affiliate.objects.all()} if unknown else {}
        choices = [("", "Not one of these"), *((pk, a.name) for pk, a in self._affiliates.items())]
        self._spellings = {}
        for position, (spelling, nearest) in enumerate(unknown if self._affiliates else ()):
            self._spellings[f"name_{position}"] = spelling
            self.fields[f"name_{position}"] = forms.ChoiceField(
                label=f"“{spelling[:150]}”",
                help_text=f"Did you mean {nearest}?" if nearest else "",
                choices=choices,
                required=False,
            )

    def spellings(self) -> dict[str, Affiliate]:
        chosen = self.cleaned_data.items()
        return {self._spellings[name]: self._affiliates[pk] for name, pk in chosen if pk}
