import pytest

from annie.audit.models import Head
from annie.cli import main
from annie.common.errors import Refused
from annie.operations.key_fingerprints import adopt_keys, check_keys


@pytest.mark.parametrize("key", ["audit", "secret"])
def test_a_machine_with_another_key_refuses_to_start(db, settings, capsys, key):
    check_keys()
    setattr(settings, f"{key.upper()}_KEY", "made by another machine")
    assert main(["agency", "create", "Lakeside"]) == 1
    assert f"Set ANNIE_{key.upper()}_KEY to the same value" in capsys.readouterr().err


def test_the_secret_key_can_be_changed_but_not_the_key_of_a_trail(team, settings):
    check_keys()
    settings.SECRET_KEY = "a new one"
    assert main(["keys", "adopt"]) == 0
    check_keys()
    settings.AUDIT_KEY = "a new one"
    for attempt in (adopt_keys, check_keys):
        with pytest.raises(Refused, match="audit key"):
            attempt()


def test_a_damaged_trail_does_not_keep_annie_from_starting(team):
    check_keys()
    Head.objects.update(seal="forged")
    assert main(["agency", "create", "Lakeside"]) == 0


def test_keys_are_printed_as_lines_for_an_environment_file(settings, capsys):
    def printed(action):
        assert main(["keys", action]) == 0
        return dict(line.split("=") for line in capsys.readouterr().out.splitlines())

    own = {"ANNIE_SECRET_KEY": settings.SECRET_KEY, "ANNIE_AUDIT_KEY": settings.AUDIT_KEY}
    assert printed("show") == own
    assert len({*printed("new").values(), *own.values()}) == 4
