"""Every process of an installation must hold the same keys, or it would break the trail."""

from django.conf import settings
from django.db import connections, transaction
from django.utils.crypto import salted_hmac

from annie.audit import digests
from annie.audit.models import Head
from annie.common.errors import Refused
from annie.operations.models import KeyPrint

_WRONG_KEY_MESSAGES = {
    "audit": (
        "This machine's audit key is not the one that this database was set up with. Set "
        "ANNIE_AUDIT_KEY to the same value on every machine: `annie keys show` prints it where "
        "Annie ran first, and every backup holds it."
    ),
    "secret": (
        "This machine's secret key is not the one that this database was set up with. Set "
        "ANNIE_SECRET_KEY to the same value on every machine: `annie keys show` prints it where "
        "Annie ran first. If you mean to change it, run `annie keys adopt`."
    ),
}


def check_keys() -> None:
    """The first process stores its keys' fingerprints, and every later one must match them."""
    _check_against_trail()
    for name, digest in _own_fingerprints().items():
        known, _ = KeyPrint.objects.get_or_create(name=name, defaults={"digest": digest})
        if known.digest != digest:
            raise Refused(_WRONG_KEY_MESSAGES[name])


def exit_on_wrong_keys() -> None:
    """Check the keys in a process that the `annie` command did not start."""
    try:
        check_keys()
    except Refused as refusal:
        raise SystemExit(f"annie: {refusal.message}") from None
    finally:
        # The process may be about to fork, and its children must not share a connection.
        connections.close_all()


@transaction.atomic
def adopt_keys() -> None:
    """Make this machine's keys the installation's. The audit key is fixed once a trail exists."""
    KeyPrint.objects.all().delete()
    check_keys()


def _check_against_trail() -> None:
    # A stored fingerprint is enough, because a damaged trail must not keep Annie from starting.
    if KeyPrint.objects.filter(name="audit").exists():
        return
    heads = list(Head.unscoped.all())
    if heads and all(h.seal != digests.seal(h.agency_id, h.length, h.digest) for h in heads):
        raise Refused(_WRONG_KEY_MESSAGES["audit"])


def _own_fingerprints() -> dict[str, str]:
    keys = {"audit": settings.AUDIT_KEY, "secret": settings.SECRET_KEY}
    return {
        name: salted_hmac("annie.keyprint", name, secret=key, algorithm="sha256").hexdigest()
        for name, key in keys.items()
    }
