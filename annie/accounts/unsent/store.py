"""Stores unsent forms in the session, encrypted with a key that only the browser has.

The database alone therefore reveals nothing, and closing the browser or signing out loses them.
"""

import json
import secrets
from dataclasses import asdict, dataclass

from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from annie.accounts.unsent import stamps

MAX_AGE_SECONDS = 3600
_MAX_FORMS = 10
_NEVER_TYPED = ("_FORMS", "version", "revision")
_COOKIE = "unsent_key"
_FORMS, _RESUMED = "unsent_forms", "unsent_resumed"


@dataclass(frozen=True)
class UnsentForm:
    user_id: int
    agency: str  # its slug
    page: str
    action: str
    fields: dict[str, list[str]]
    had_files: bool

    @property
    def typed(self) -> list[tuple[str, str]]:
        """Names and values to show as text, for when they cannot be put back in the form."""
        return [
            (name, ", ".join(values))
            for name, values in self.fields.items()
            if any(values) and not name.endswith(_NEVER_TYPED)
        ]


def save(request: HttpRequest, response: HttpResponseBase, key: str, form: UnsentForm) -> None:
    if (cipher := _cipher(request)) is None:
        secret = Fernet.generate_key()
        cipher = Fernet(secret)
        response.set_cookie(
            _COOKIE, secret.decode(), secure=settings.HTTPS, httponly=True, samesite="Lax"
        )
    earlier = list(request.session.get(_FORMS, {}).items())[1 - _MAX_FORMS :]
    encrypted = cipher.encrypt(json.dumps(asdict(form)).encode()).decode()
    request.session[_FORMS] = {**dict(earlier), key: encrypted}


def new_key() -> str:
    return secrets.token_hex(8)


def unsent_form(request: HttpRequest) -> UnsentForm | None:
    """Return the part of this request that may be stored, if any.

    Forms outside an agency hold credentials, so they are never stored.
    """
    stamp, match = stamps.stamp_of(request), request.resolver_match
    agency = match.kwargs.get("agency") if match else None
    if stamp is None or agency is None or request.user.pk not in (None, stamp.user_id):
        return None
    fields = {
        name: values
        for name, values in request.POST.lists()
        if name not in ("csrfmiddlewaretoken", stamps.FIELD) and "password" not in name.lower()
    }
    action = request.get_full_path()
    return UnsentForm(stamp.user_id, agency, stamp.page, action, fields, bool(request.FILES))


def stored_forms(request: HttpRequest) -> dict[str, UnsentForm]:
    """The signed-in user's forms, by key. Anyone else's, and old ones, are deleted unseen."""
    encrypted, cipher, forms = request.session.get(_FORMS, {}), _cipher(request), {}
    for key, text in encrypted.items():
        if cipher is None:
            break
        try:
            form = UnsentForm(**json.loads(cipher.decrypt(text, ttl=MAX_AGE_SECONDS)))
        except InvalidToken:
            continue
        if form.user_id == request.user.pk:
            forms[key] = form
    if len(forms) < len(encrypted):
        request.session[_FORMS] = {key: encrypted[key] for key in forms}
    return forms


def resume(request: HttpRequest, key: str) -> UnsentForm | None:
    """Have the next page of its agency show this form, even if its own page has since gone."""
    if form := stored_forms(request).get(key):
        request.session[_RESUMED] = key
    return form


def pop_resumed(request: HttpRequest, agency: str) -> tuple[UnsentForm | None, list[str]]:
    """Remove and return the resumed form, with the keys of the agency's other stored forms."""
    forms = {key: form for key, form in stored_forms(request).items() if form.agency == agency}
    if form := forms.pop(request.session.get(_RESUMED, ""), None):
        del request.session[_FORMS][request.session.pop(_RESUMED)]
    return form, list(forms)


def _cipher(request: HttpRequest) -> Fernet | None:
    try:
        return Fernet(request.COOKIES[_COOKIE])
    except (KeyError, ValueError):
        return None
