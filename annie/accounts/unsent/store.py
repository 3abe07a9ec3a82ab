"""Where an unsent form waits: in the session, encrypted with a key that only the browser has.

So the database alone reveals nothing, and closing the browser or signing out ends it.
"""

import json
import secrets
from dataclasses import asdict, dataclass

from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from annie.accounts.unsent import stamps

KEPT_SECONDS = 3600
_MOST_KEPT = 10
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


def keep(request: HttpRequest, response: HttpResponseBase, key: str, form: UnsentForm) -> None:
    if (cipher := _cipher(request)) is None:
        secret = Fernet.generate_key()
        cipher = Fernet(secret)
        response.set_cookie(
            _COOKIE, secret.decode(), secure=settings.HTTPS, httponly=True, samesite="Lax"
        )
    earlier = list(request.session.get(_FORMS, {}).items())[1 - _MOST_KEPT :]
    sealed = cipher.encrypt(json.dumps(asdict(form)).encode()).decode()
    request.session[_FORMS] = {**dict(earlier), key: sealed}


def new_key() -> str:
    return secrets.token_hex(8)


def unsent_form(request: HttpRequest) -> UnsentForm | None:
    """What of this request may be kept. Forms outside an agency hold credentials, so none is."""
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


def waiting(request: HttpRequest) -> dict[str, UnsentForm]:
    """The signed-in user's forms, by key. Anyone else's, and old ones, are deleted unseen."""
    sealed, cipher, forms = request.session.get(_FORMS, {}), _cipher(request), {}
    for key, text in sealed.items():
        if cipher is None:
            break
        try:
            form = UnsentForm(**json.loads(cipher.decrypt(text, ttl=KEPT_SECONDS)))
        except InvalidToken:
            continue
        if form.user_id == request.user.pk:
            forms[key] = form
    if len(forms) < len(sealed):
        request.session[_FORMS] = {key: sealed[key] for key in forms}
    return forms


def resume(request: HttpRequest, key: str) -> UnsentForm | None:
    """Have the next page of its agency show this form, even if its own page has since gone."""
    if form := waiting(request).get(key):
        request.session[_RESUMED] = key
    return form


def hand_back(request: HttpRequest, agency: str) -> tuple[UnsentForm | None, list[str]]:
    """The resumed form, which is then forgotten, and the keys of others that wait."""
    forms = {key: form for key, form in waiting(request).items() if form.agency == agency}
    if form := forms.pop(request.session.get(_RESUMED, ""), None):
        del request.session[_FORMS][request.session.pop(_RESUMED)]
    return form, list(forms)


def _cipher(request: HttpRequest) -> Fernet | None:
    try:
        return Fernet(request.COOKIES[_COOKIE])
    except (KeyError, ValueError):
        return None
