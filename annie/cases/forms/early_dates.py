"""Asking before a page saves a travel or arrival date that comes before the allocation."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from hashlib import sha256

from django import forms
from django.db import transaction

from annie.cases.early_dates import noting_early_dates
from annie.common.errors import Refused

FIELD = "early_dates"
_MOST_SHOWN = 8


@contextmanager
def asking_about_early_dates(form: forms.BaseForm, case_ids: Collection[int]) -> Iterator[None]:
    """Undoes the block's change and adds the question to the form, unless it has been answered.

    Trying the change lets the service's own refusals come first, and shows its true effect on
    capacity. Use it inside `refusals_on(form)`, and around the service alone.
    """
    with transaction.atomic():
        with noting_early_dates(case_ids) as warnings:
            yield
        # The checkbox carries a digest of these warnings, so a different mistake is queried again.
        digest = sha256("\n".join(warnings).encode()).hexdigest()
        if not warnings or form.data.get(FIELD) == digest:
            return
        form.fields[FIELD] = forms.BooleanField(
            label="These dates are right",
            required=False,
            widget=forms.CheckboxInput({"value": digest}, check_test=lambda ticked: False),
        )
        for warning in warnings[:_MOST_SHOWN]:
            form.add_error(None, warning)
        if len(warnings) > _MOST_SHOWN:
            form.add_error(None, "More of these cases have a date before their allocation.")
        raise Refused(
            "Nothing is saved yet. Correct the date, or tick “These dates are right” and try again."
        )
