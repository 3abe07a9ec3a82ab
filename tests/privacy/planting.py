"""One family, with marker words in every place that can hold something about it."""

from dataclasses import replace
from datetime import date, timedelta
from types import SimpleNamespace

from django.db import connection
from django.utils import timezone

from annie.affiliates.models import Affiliate, Service
from annie.affiliates.services.capacity import Figure, decide_capacity, request_capacity
from annie.affiliates.services.counted_services import save_service
from annie.cases.ledger import ledger
from annie.cases.models import Case
from annie.cases.services import constraints, travel
from annie.cases.services.intake import save_cases
from annie.cases.services.notes import add_note
from annie.jobs.models import Job
from annie.placements.services import board_actions, review
from annie.placements.services.overrides import explain_overrides
from annie.placements.services.rounds import remove_case
from annie.privacy.services.archives import request_archive
from annie.records.cases import CaseRecord, Condition, Language, MemberRecord
from tests.factories import run_job
from tests.imports.importing import previewed
from tests.rounds import Table
from tests.scoring.histories import stored_scorer

NUMBER = "QZX-77301"
TYPED = "Quillfeather"  # in all free text, as a name would be
OF_THE_MOTHER = ("Zebrapox", "Xhosarian", "1983-07-19", "VUT", "Graduate School", TYPED)
OF_THE_CASE = (
    *OF_THE_MOTHER,
    NUMBER,
    "Yakfever",
    "2014-02-23",
    "POOLMARK",
    "URGMARK",
    "2031-05-17",
)
FILE = f"""Case Number,Seq,DOB,Medical Condition
{NUMBER},1,1983-07-19,Zebrapox
{NUMBER},2,,
{NUMBER},3,,
"""

MOTHER = MemberRecord(
    1,
    "PA",
    "F",
    "VUT",
    date(1983, 7, 19),
    education="Graduate School",
    languages=(Language("Xhosarian", native=True, speak="Good"),),
    conditions=(Condition("Zebrapox", "Urgent"),),
)
FATHER = MemberRecord(2, "HU", "M", birth_date=date(1980, 1, 1), english=True)
CHILD = MemberRecord(
    3, "DA", "F", birth_date=date(2014, 2, 23), conditions=(Condition("Yakfever"),)
)
RECORD = CaseRecord(
    NUMBER,
    (MOTHER, FATHER, CHILD),
    pool="POOLMARK",
    urgency="URGMARK",
    allocated_on=date(2025, 3, 17),
    assurance_due=date(2031, 5, 17),
)


def count_services(team):
    save_service(actor=team.officer, name="school seats", rule="members", age_from=5, age_to=17)
    save_service(actor=team.officer, name="classes", rule="learners", age_from=18)
    save_service(actor=team.officer, name="homes", rule="case")


def totals(team):
    services = [Service(name="people"), *Service.objects.all()]
    return ledger(team.year, list(Affiliate.objects.all()), services)


def plant(team):
    """The family has been through three rounds, and has arrived at South."""
    officer = team.officer
    north, south = team.affiliate("North", 20), team.affiliate("South", 20, medical_needs=[])
    east = team.affiliate("East", 20)
    count_services(team)
    stored_scorer(team, north, south, active=True)
    [case] = save_cases(actor=officer, records=[RECORD])
    other = team.family("OTHER-1", size=2)
    add_note(actor=officer, case=case, note=f"{TYPED} phoned")
    add_note(actor=officer, case=other, note=f"A cousin of {TYPED}, in {NUMBER.lower()}.")
    add_note(actor=officer, case=other, note="Unrelated, and kept")
    constraints.exclude_affiliate(
        actor=officer, case=case, affiliate=east, cause="safety", note=TYPED
    )
    figure = Figure(north, team.year, 21, reference=f"For {NUMBER}", reason=f"{TYPED} {NUMBER}")
    requests = request_capacity(actor=officer, figures=[figure])
    decide_capacity(actor=team.supervisor, requests=requests, approve=True, note=figure.reason)

    # It leaves this round, so only the runs and the trail remember that it was there.
    left = Table(team, team.round([case, other], name="First try"))
    left.move(case, None)
    left.lock(case)
    left.optimise()
    left.act(remove_case, case_id=case.pk)
    left.act(review.discard_round)

    table = Table(team, team.round([case, other], name=f"Round for {NUMBER}"))
    table.move(case, south)
    table.lock(case)
    table.act(board_actions.set_limits, affiliate=south, limits={"people": 9})
    table.optimise()
    table.act(explain_overrides, reasons={row.pk: ("Other", TYPED) for row in table.overrides()})
    table.act(review.submit_round)
    table.act(review.return_round, team.supervisor, comment=f"Ask {TYPED}")
    table.act(review.submit_round)
    table.approve(comment=f"{TYPED} agrees")
    today = timezone.localdate()
    travel.record_arrival(actor=officer, case_ids=[case.pk], day=today, note=TYPED)

    previewed(team, "arrivals", FILE)
    assert run_job(request_archive(actor=team.supervisor)).state == "done"
    Job.objects.filter(kind="round.optimise").update(error=f"Case {NUMBER}: Zebrapox")
    case = Case.objects.get(pk=case.pk)
    return SimpleNamespace(case=case, other=other, rounds=[left.round, table.round], south=south)


def arrived(team, number, place, *, years_ago=0, **fields):
    day = timezone.localdate() - timedelta(days=366 * years_ago)
    record = CaseRecord(number, (FATHER, CHILD), arrived_on=day, affiliate=place.name)
    return save_cases(actor=team.officer, records=[replace(record, **fields)])[0]


def found_in_tables(words):
    """Each table and word, from every row of every table, whoever's model it is."""
    found = set()
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names(cursor):
            cursor.execute(f"SELECT * FROM {connection.ops.quote_name(table)}")
            cells = [bytes(c) if isinstance(c, memoryview) else c for row in cursor for c in row]
            text = " ".join(map(str, cells)).casefold()
            found |= {(table, word) for word in words if _spelt(word).casefold() in text}
    return found


def _spelt(word):
    # Three letters alone would turn up by chance in a session's key.
    return f" {word} " if len(word) == 3 else word
