"""Links that carry a secret, and the mail that carries them."""

import hashlib
import logging
import secrets

from django.conf import settings
from django.core.mail import send_mail

logger = logging.getLogger(__name__)


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


def mail(address: str, subject: str, body: str) -> bool:
    """Send an email, and return whether a mail server accepted it."""
    if not settings.SENDS_EMAIL:
        return False
    try:
        send_mail(" ".join(subject.split()), body, None, [address])
    except OSError as error:
        logger.error("An email was not sent: %s. Check EMAIL_URL.", type(error).__name__)
        return False
    return True
