import json

import pytest
from django.db import DatabaseError, connection, transaction

from annie.affiliates.models import Affiliate
from annie.audit import digests, selectors, triggers
from annie.audit.models import Entry, Head, Note
from annie.audit.services import change
from annie.audit.verification import Checkpoint, verify
from annie.cli import main
from annie.common.errors import Refused
from annie.tenancy.roles import Permission


def sql(statement, *values):
    with transaction.atomic(), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(statement, values)


def drop_triggers():
    sql("SELECT 1")
    triggers.drop(connection)


@pytest.fixture
def noted(team):
    """An entry with a note and a case, in the middle of a chain."""
    with change(team.officer, Permission.EDIT_CASES) as trail:
        after = {"tiny": 1e-7, "huge": 1e20, "text": "Zoë"}
        trail.record("agency.created", team.agency, after=after, note="Her sister", cases=[7])
    entry = selectors.entries().first()
    team.affiliate("Northfield")
    return entry


def test_an_entry_says_who_did_what_in_which_role(team):
    affiliate = team.affiliate("Northfield", 10)
    entry = selectors.entries().first()
    assert (entry.action, entry.object_type, entry.object_id) == (
        "capacity.approved",
        "affiliate",
        affiliate.pk,
    )
    assert (entry.actor_id, entry.role, entry.channel) == (
        team.supervisor.user.pk,
        "supervisor",
        "page",
    )
    assert (entry.before["amount"], entry.after["amount"]) == (None, 10)
    assert entry.request_id == team.supervisor.request_id


def test_each_agency_has_a_whole_chain_of_its_own(noted, team, rival):
    rival.affiliate("Theirs")
    assert verify(team.agency).whole
    assert verify(rival.agency).whole
    assert verify(team.agency).entries == Entry.objects.count() < Entry.unscoped.count()


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE audit_entry SET action = 'x'",
        "DELETE FROM audit_entry",
        "UPDATE audit_mention SET case_id = 8",
        "DELETE FROM audit_mention",
        "wipe",
    ],
)
def test_raw_sql_cannot_change_or_delete_the_trail(noted, team, statement):
    if statement == "wipe":
        statement = {
            "sqlite": "INSERT OR REPLACE INTO audit_entry SELECT * FROM audit_entry",
            "postgresql": "TRUNCATE audit_entry CASCADE",
        }[connection.vendor]
    with pytest.raises(DatabaseError, match="append-only"):
        sql(statement)
    assert verify(team.agency).whole


EDITS = {
    "at": "'2001-01-01 00:00:00'",
    "actor_id": "999",
    "role": "'supervisor'",
    "channel": "'system'",
    "token_id": "1",
    "request_id": "'x'",
    "action": "'x'",
    "object_type": "'x'",
    "object_id": "999",
    "before_json": "'[]'",
    "after_json": "'{}'",
    "cases_digest": "''",
    "note_digest": "''",
    "digest": "'x'",
    "number": "999",
}


def test_the_edits_below_cover_every_column():
    assert {field.column for field in Entry._meta.fields} == {"id", "agency_id", *EDITS}


@pytest.mark.parametrize(
    "statement",
    [
        *(
            f"UPDATE audit_entry SET {column} = {value} WHERE id = %s"
            for column, value in EDITS.items()
        ),
        "UPDATE audit_note SET text = 'Her brother' WHERE entry_id = %s",
        "DELETE FROM audit_note WHERE entry_id = %s",
        "DELETE FROM audit_mention WHERE entry_id = %s",
    ],
)
def test_with_the_triggers_dropped_an_edit_is_caught(noted, team, statement):
    drop_triggers()
    sql(statement, noted.pk)
    assert verify(team.agency).broken_at == noted.number


def test_dropping_the_last_entries_is_caught(noted, team):
    drop_triggers()
    sql("DELETE FROM audit_entry WHERE number > %s", noted.number)
    assert "cut short" in verify(team.agency).cause
    Head.objects.update(length=noted.number, digest=noted.digest)
    assert "seal" in verify(team.agency).cause


def test_carrying_on_from_a_forged_end_does_not_mend_it(noted, team):
    drop_triggers()
    sql("DELETE FROM audit_entry WHERE number > %s", noted.number)
    Head.objects.update(length=noted.number, digest=noted.digest)
    team.affiliate("Southfield")
    assert not verify(team.agency).whole


def test_a_checkpoint_exposes_an_older_copy_put_back(noted, team):
    checkpoint = Checkpoint.from_json(selectors.checkpoint().to_json())
    assert verify(team.agency, checkpoint).whole
    drop_triggers()
    sql("DELETE FROM audit_entry WHERE number > %s", noted.number)
    seal = digests.seal(team.agency.pk, noted.number, noted.digest)
    Head.objects.update(length=noted.number, digest=noted.digest, seal=seal)
    assert verify(team.agency).whole
    assert "cut short" in verify(team.agency, checkpoint).cause
    team.affiliate("Southfield")
    assert "differs from the checkpoint" in verify(team.agency, checkpoint).cause


@pytest.mark.parametrize("text", ["", "[]", '{"agency": "a"}', b"\xff\xfe\x00"])
def test_another_file_is_not_taken_for_a_checkpoint(text):
    with pytest.raises(Refused, match="not a checkpoint"):
        Checkpoint.from_json(text)


def test_the_chain_verifies_only_with_its_own_key(team, settings):
    settings.AUDIT_KEY = "another"
    assert verify(team.agency).broken_at == 1


def test_a_failed_audit_write_rolls_its_change_back(team):
    # The database itself refuses the entry, as its number is taken.
    Head.objects.update(length=0)
    with pytest.raises(DatabaseError):
        team.affiliate("Northfield")
    assert not Affiliate.objects.exists()


def test_a_change_that_records_nothing_is_rolled_back(team):
    with pytest.raises(RuntimeError, match="must record"), change(team.officer, Permission.ENTER):
        Affiliate.objects.create(name="Northfield")
    assert not Affiliate.objects.exists()


def test_free_text_stays_out_of_the_chain(noted):
    assert "sister" not in json.dumps(list(Entry.objects.values()), default=str)
    assert Note.objects.get(entry=noted).text == "Her sister"


def test_the_command_names_the_first_broken_entry(noted, rival, capsys):
    assert main(["audit", "verify"]) == 0
    drop_triggers()
    sql("UPDATE audit_entry SET role = 'x' WHERE agency_id = %s AND number >= 3", noted.agency_id)
    capsys.readouterr()
    assert main(["audit", "verify"]) == 1
    output = capsys.readouterr().out
    assert "harbour: The trail is broken at entry 3" in output
    assert "rival: The trail is whole" in output
    assert main(["audit", "verify", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["agencies"]["harbour"]["broken_at"] == 3


def test_a_trail_wiped_and_begun_again_is_caught(team):
    drop_triggers()
    sql("DELETE FROM audit_entry")
    sql("DELETE FROM audit_head")
    team.affiliate("Southfield")
    assert verify(team.agency).broken_at == 1
