"""What today's code finds in the installation that the environment names, as JSON.

python -m tests.release.reading KNOWN
"""

import hashlib
import json
import sys
from datetime import date
from pathlib import Path

import estimation
from tests.support import NOT_KEPT

_PEOPLE = [
    estimation.Person(
        case="1", age=age, sex=sex, allocated_on=date(2025, 7, 1), fields={"trade": trade}
    )
    for age, sex, trade in ((24, "F", "welder"), (41, "M", "tailor"), (60, "F", None))
]

# These columns are compared value by value. If one moves, read it from its new place.
_DETAILS = {
    "tenancy.Agency": "keeps_names floor_groupings keep_percent objection_contact uses_referrals",
    "tenancy.Membership": "roles affiliate_ids",
    "fields.FieldDefinition": "key label holder type choices",
    "affiliates.Affiliate": "name own_values",
    "affiliates.SupportDefinition": "name field offered_in",
    "affiliates.Service": "name rule field",
    "cases.Case": "status own_values travel_on flight airport travel_time",
    "cases.Member": "given_name family_name own_values employed other_outcomes",
    "cases.OutcomeKind": "key wording days chosen",
    "cases.Wish": "case affiliate rank",
    "transfers.RememberedWord": "vocabulary word meaning",
    "placements.Round": "trade_off",
    "placements.Objection": "case text upheld answer",
    "referrals.Referral": "case affiliate state due_on reason note",
    "referrals.Question": "case text",
    "referrals.Task": "case item state",
    "referrals.Proposal": "affiliate before after",
    "scoring.ScorerVersion": "own_fields outcome_key",
}


def scores_by(scorer):
    estimate = scorer.estimate(_PEOPLE, ["North", "South", "New"])
    return [float(number) for part in estimate for number in part.ravel()]


def let_the_client_in():
    from django.conf import settings

    settings.ALLOWED_HOSTS.append("testserver")


def holdings():
    from django.apps import apps
    from django.db.models import QuerySet

    from annie.audit.verification import verify
    from annie.tenancy.actor import Actor
    from annie.tenancy.models import Agency
    from annie.tenancy.scope import agency_scope

    agency = Agency.objects.get()
    with agency_scope(agency):
        return {
            "rows": {
                model._meta.label: QuerySet(model).count()
                for model in apps.get_models()
                if not NOT_KEPT & {model._meta.app_label, model._meta.model_name}
            },
            "trail": [verify(agency).whole, verify(agency).entries],
            "rounds": _rounds(Actor.system(agency)),
            "scores": _active_scores(),
            "details": _details(),
            "floors_and_wishes": _floors_and_wishes(Actor.system(agency)),
        }


def _details():
    """A digest of each column, which keeps the file short and still names what differs."""
    from django.apps import apps
    from django.db.models import QuerySet

    digests = {}
    for label, columns in _DETAILS.items():
        rows = QuerySet(apps.get_model(label)).order_by("pk")
        for column in columns.split():
            text = json.dumps(list(rows.values_list(column)), sort_keys=True, default=str)
            digests[f"{label}.{column}"] = hashlib.sha256(text.encode()).hexdigest()[:12]
    return digests


def _floors_and_wishes(actor):
    from annie.placements.board.board import load_board
    from annie.placements.board.trade_off import stored_trade_off
    from annie.placements.models import Round

    board = load_board(actor, Round.objects.get(name="Week 2"))
    curve = stored_trade_off(board)
    return {
        "groups": len(board.report.groups),
        "wishes": {str(pk): sorted(ranks.values()) for pk, ranks in board.wishes.items()},
        "curve": curve and [[each.keep, each.first_choices] for each in curve.points],
    }


def _rounds(actor):
    """Each board, as its tables and as the trail alone have it, and its runs solved again."""
    import matching
    from annie.placements.board.board import load_board
    from annie.placements.board.replay import state_at
    from annie.placements.models import Round

    rounds = {}
    for round_ in Round.objects.order_by("pk"):
        board = load_board(actor, round_)
        runs = round_.runs.order_by("pk")
        rounds[f"{round_.pk} {round_.name}"] = {
            "state": round_.state,
            "placements": board.placements,
            "expected_employed": round(board.report.expected_employed, 6),
            "replays": state_at(round_) == board.state,
            "runs": [
                round(matching.solve(matching.Problem.from_dict(run.problem), gap=0).objective, 6)
                for run in runs
            ],
        }
    return rounds


def _active_scores():
    from annie.affiliates.models import Affiliate
    from annie.cases.models import Case
    from annie.placements.models import Seat
    from annie.scoring.models import ScorerVersion
    from annie.scoring.scores import member_scores

    version = ScorerVersion.objects.get(state=ScorerVersion.State.ACTIVE)
    cases = Case.objects.filter(pk__in=Seat.objects.filter(round__name="Week 2").values("case"))
    affiliates = list(Affiliate.objects.filter(name__startswith="Keep").order_by("pk"))
    return {
        str(case_id): [round(chance, 6) for chances in places.values() for chance in chances]
        for case_id, places in sorted(member_scores(version, cases, affiliates).items())
    }


def signs_in(two_step_key):
    from django.urls import reverse

    from tests.accounts.support import app_code, is_signed_in, sign_in

    client = sign_in("auditor@harbour.example").client
    asked_for_a_code = not is_signed_in(client)
    client.post(reverse("mfa_authenticate"), {"code": app_code(two_step_key, steps_ahead=1)})
    return asked_for_a_code and is_signed_in(client)


def pages(objects):
    """The status of each page whose objects the stored release had."""
    from django.urls import reverse

    from annie.tenancy.models import Agency
    from annie.tenancy.roles import AGENCY_ROLES
    from tests.factories import make_member, signed_in
    from tests.routes.table import AFFILIATES, Route, routes

    client = signed_in(make_member(Agency.objects.get(), "visitor", AGENCY_ROLES))
    return {
        route.name: client.get(
            reverse(route.name, args=["harbour", *route.arguments(objects)]) + route.query
        ).status_code
        for route in routes(Route)
        if route.roles != AFFILIATES
        if route.method == "get" and all(n in objects or n[0] == "=" for n in route.objects)
    }


if __name__ == "__main__":
    from annie.cli.platform import platform

    known = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    with platform(migrate=True):
        let_the_client_in()
        # In this order, since signing in and reading pages add to the trail.
        found = {
            "holdings": holdings(),
            "signs_in": signs_in(known["two_step_key"]),
            "pages": pages(known["objects"]),
        }
    print(json.dumps(found))
