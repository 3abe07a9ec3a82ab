import base64
import hmac
import re
import time

from django.test import Client
from django.urls import reverse

from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from annie.tenancy.scope import agency_scope
from tests.factories import PASSWORD

NEW_PASSWORD = "walnut ferry lantern"
NEW_PASSWORDS = {"password": NEW_PASSWORD, "again": NEW_PASSWORD}


def sign_in(email, password=PASSWORD, client=None, **request):
    """Through the form. The response has the browser, as `client`."""
    data = {"login": email, "password": password}
    return (client or Client()).post(reverse("account_login"), data, **request)


def is_signed_in(client):
    return client.get(reverse("account")).status_code == 200


def trail(team, count=1):
    """The latest entries, oldest first, as an auditor reads them."""
    with agency_scope(team.agency):
        lines = describe_entries(team.auditor, entries()[:count])
    return [f"{line.who} {line.text}" for line in reversed(lines)]


def link_in(text):
    return re.search(r"/accounts/(?:join|reset|set-up)/[\w-]+/", text)[0]


def app_code(key, steps_ahead=0):
    """What an authenticator app shows: RFC 6238, written out apart from the code under test."""
    counter = int(time.time()) // 30 + steps_ahead
    digest = hmac.digest(base64.b32decode(key), counter.to_bytes(8), "sha1")
    offset = digest[-1] & 15
    return f"{(int.from_bytes(digest[offset : offset + 4]) & 0x7FFFFFFF) % 10**6:06}"
