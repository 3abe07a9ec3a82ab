"""Django's email settings, from a mail server's address or an email service's key."""

from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

# Each service that django-anymail reaches with one key, and its name for that key.
SERVICES = {
    "brevo": "API_KEY",
    "mailgun": "API_KEY",
    "postmark": "SERVER_TOKEN",
    "resend": "API_KEY",
}
TIMEOUT_SECONDS = 20


def email_settings(
    *, url: str, service: str, key: str, api_url: str, sender: str
) -> dict[str, Any]:
    if url and service:
        raise ImproperlyConfigured("Set EMAIL_URL or ANNIE_EMAIL_SERVICE, but not both.")
    if service:
        return _for_service(service.lower(), key, api_url, sender)
    if key:
        raise ImproperlyConfigured("ANNIE_EMAIL_KEY needs ANNIE_EMAIL_SERVICE, which is not set.")
    return {**_for_server(url or "dummymail://"), "ANYMAIL": {}}


def _for_server(url: str) -> dict[str, Any]:
    try:
        config: dict[str, Any] = environ.Env.email_url_config(url)
    except (ValueError, ImproperlyConfigured):
        # The library's own message may quote a part of the password.
        raise ImproperlyConfigured(
            "EMAIL_URL must look like smtp+tls://user:password@host:587. "
            "Percent-encode any special character in its password."
        ) from None
    # With either mistake both ends wait for the other to speak, which looks like a dead server.
    port, encrypted_at_once = config["EMAIL_PORT"], config.get("EMAIL_USE_SSL")
    if port == 465 and not encrypted_at_once:
        raise ImproperlyConfigured(
            "EMAIL_URL must start with smtp+ssl:// for port 465, which is encrypted from the "
            "start. smtps:// and smtp+tls:// both mean STARTTLS, which is for port 587."
        )
    if port in (25, 587) and encrypted_at_once:
        raise ImproperlyConfigured(
            f"EMAIL_URL must start with smtp+tls:// for port {port}. smtp+ssl:// is for port 465."
        )
    return config


def _for_service(service: str, key: str, api_url: str, sender: str) -> dict[str, Any]:
    if service not in SERVICES:
        raise ImproperlyConfigured(f"ANNIE_EMAIL_SERVICE must be one of {', '.join(SERVICES)}.")
    if not (key and sender):
        raise ImproperlyConfigured(
            "ANNIE_EMAIL_SERVICE needs ANNIE_EMAIL_KEY, and in ANNIE_FROM_EMAIL an address that "
            "the service lets you send from."
        )
    prefix = service.upper()
    options = {f"{prefix}_{SERVICES[service]}": key, "REQUESTS_TIMEOUT": TIMEOUT_SECONDS}
    if api_url:
        options[f"{prefix}_API_URL"] = api_url
    return {"EMAIL_BACKEND": f"anymail.backends.{service}.EmailBackend", "ANYMAIL": options}
