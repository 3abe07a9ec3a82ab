"""Encrypting a search for the case list's address.

Browsers' histories and proxies' logs keep addresses, and erasure cannot reach a name in them.
"""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac

from annie.tenancy.scope import current_agency

_MAX_AGE_SECONDS = 24 * 3600


def encrypt_search(text: str) -> str:
    return _cipher().encrypt(text.encode()).decode()


def decrypt_search(token: str) -> str | None:
    """Return None if the search has expired, or is not this agency's."""
    try:
        return _cipher().decrypt(token.encode(), ttl=_MAX_AGE_SECONDS).decode()
    except InvalidToken:
        return None


def _cipher() -> Fernet:
    key = salted_hmac("case search", str(current_agency().pk), algorithm="sha256").digest()
    return Fernet(urlsafe_b64encode(key))
