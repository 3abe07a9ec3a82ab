import random
from contextlib import suppress

import pytest

from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries_about
from annie.audit.verification import verify
from annie.common.errors import Refused
from annie.placements.board.replay import board_at, state_at
from annie.placements.rules import RoundRules
from annie.placements.services import board_actions, rounds


def random_act(rng, table, cases, affiliates):
    team, case, affiliate = table.team, rng.choice(cases), rng.choice(affiliates)
    actor = rng.choice([team.officer, team.officer, team.supervisor])
    rules = RoundRules(
        max_fill=rng.choice([100, 110]),
        min_fill=rng.choice([0, 0, 100]),
        plan_ahead=rng.random() < 0.3,
    )
    service, arguments = rng.choice(
        [
            *[
                (
                    board_actions.move_case,
                    {"case_id": case.pk, "to": rng.choice([affiliate.pk, affiliate.pk, None])},
                )
            ]
            * 4,
            *[(board_actions.set_lock, {"case_id": case.pk, "locked": rng.random() < 0.6})] * 2,
            (board_actions.set_locks_at, {"affiliate": affiliate, "locked": rng.random() < 0.4}),
            (
                board_actions.set_limits,
                {"affiliate": affiliate, "limits": {"people": rng.choice([None, 0, 3, 9])}},
            ),
            (board_actions.change_rules, {"rules": rules}),
            (board_actions.restore_recommendation, {}),
            *[(board_actions.undo, {}), (board_actions.redo, {})] * 2,
            (rounds.remove_case, {"case_id": case.pk}),
            (rounds.add_cases, {"case_ids": [case.pk]}),
            *[(None, {})] * 2,
        ]
    )
    with suppress(Refused):
        table.act(service, actor, **arguments) if service else table.optimise()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_the_trail_alone_rebuilds_the_board_after_any_sequence_of_acts(team, table_of, seed):
    rng = random.Random(seed)
    affiliates = [team.affiliate(name, rng.randint(2, 7)) for name in ("North", "South", "West")]
    cases = [
        team.outline(rng.randint(1, 4), {a: rng.random() for a in affiliates}) for _ in range(4)
    ]
    cases += [team.family("X"), team.family("Y", cross_references=("X",))]
    table = table_of(cases, optimised=seed % 2)

    history = {}
    for _ in range(40):
        random_act(rng, table, cases, affiliates)
        board = table.board()
        assert state_at(table.round) == board.state
        by_hand = {pk for pk, position in board.positions.items() if position.is_override}
        assert {row.case_id for row in table.overrides() if row.case_id} == by_hand
        history[entries_about(table.round).first().number] = board

    assert len(history) > 12
    for number, board in history.items():
        replayed = board_at(team.auditor, table.round, number)
        assert replayed.placements == board.placements
        assert replayed.report.expected_employed == pytest.approx(board.report.expected_employed)
    assert all(line.text for line in describe_entries(team.auditor, entries_about(table.round)))
    assert verify(team.agency).whole
