from dataclasses import replace

import pytest

from annie.affiliates.services.affiliates import save_affiliate
from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from annie.common.errors import NotFound, Refused, Stale
from annie.placements.rules import RoundRules
from annie.placements.services import board_actions, rounds
from annie.placements.services.overrides import explain_overrides

BEST = {"A": "North", "B": "South", "C": "South"}


def last_sentence(team):
    return describe_entries(team.auditor, entries()[:1])[0].text


def test_a_move_is_on_record_with_the_recommendation_its_cost_and_what_it_breaks(week, team):
    week.move(week.c, week.north)
    after = entries().first().after
    assert (after["recommended"], after["to"]) == (week.south.pk, week.north.pk)
    assert after["score_change"] == pytest.approx(-0.1)
    assert last_sentence(team) == (
        "moved case C from South to North in “Week 1”. Annie had recommended South. "
        "Expected employment: −0.10. This breaks a support at North"
    )


def test_a_locked_case_cannot_move(week):
    week.lock(week.a)
    with pytest.raises(Refused, match="Case A is locked"):
        week.move(week.a, week.south)


def test_a_move_from_where_the_case_no_longer_is_is_refused(week, team):
    week.move(week.b, None, actor=team.supervisor)
    with pytest.raises(Stale, match="is now unplaced"):
        week.move(week.b, week.north, seen_at=week.south.pk)


def test_a_request_sent_twice_is_done_once(week):
    week.move(week.b, week.north)
    week.move(week.c, None)
    for _ in range(2):
        week.act(board_actions.undo, key="same")
    assert week.places() == {**BEST, "B": "North"}


def test_no_case_goes_to_a_paused_or_excluded_affiliate_or_another_agencys(team, table_of, rival):
    home, unsafe, paused = (team.affiliate(name, 5) for name in ("Home", "Unsafe", "Paused"))
    save_affiliate(actor=team.officer, affiliate=paused, status="paused")
    case = team.family("A", excluded_affiliates=("Unsafe",))
    table = table_of([case])
    assert table.places() == {"A": home.name}
    with pytest.raises(Refused, match="must be kept from Unsafe"):
        table.move(case, unsafe)
    with pytest.raises(Refused, match="Paused is paused"):
        table.move(case, paused)
    with pytest.raises(NotFound):
        table.move(case, rival.affiliate("Theirs", 5))


def test_cross_referenced_cases_join_move_and_lock_together(team, table_of):
    team.affiliate("North", 10)
    south = team.affiliate("South", 0)
    first = team.family("A")
    team.family("B", cross_references=("A",))
    team.family("C", cross_references=("B",))
    table = table_of([first])
    table.move(first, south)
    table.lock(first)
    assert table.places() == dict.fromkeys("ABC", "South")
    assert all(position.locked for position in table.board().positions.values())


def test_undo_and_redo_walk_ones_own_acts(week, team):
    week.move(week.b, week.north)
    week.lock(week.b)
    week.move(week.c, None, actor=team.supervisor)
    week.act(board_actions.undo)
    week.act(board_actions.undo)
    assert week.places() == {**BEST, "C": "Unplaced"}
    week.act(board_actions.redo)
    assert week.places()["B"] == "North"
    assert not week.board().positions[week.b.pk].locked
    week.move(week.a, None)
    with pytest.raises(Refused, match="nothing to redo"):
        week.act(board_actions.redo)


def test_undo_never_takes_back_what_a_colleague_built_on(week, team):
    week.move(week.b, week.north)
    week.move(week.b, None, actor=team.supervisor)
    with pytest.raises(Stale, match="has changed since"):
        week.act(board_actions.undo)


def test_the_board_is_optimised_until_something_that_matters_changes(week, team):
    week.lock(week.a)
    assert week.board().optimised
    week.move(week.b, None)
    assert not week.board().optimised
    week.act(board_actions.undo)
    assert week.board().optimised
    team.approve_capacity(week.north, 40)
    assert not week.board().optimised


def test_back_to_the_recommendation_undoes_the_knock_on_moves_too(week):
    week.move(week.b, week.north)
    week.lock(week.b)
    week.optimise()
    assert week.places()["A"] == "South"
    week.act(board_actions.restore_recommendation)
    assert week.places() == BEST
    assert week.board().optimised
    assert week.overrides() == []


def test_capacity_and_rule_changes_are_overrides_until_they_are_put_back(week, team):
    usual = week.board().rules
    week.act(board_actions.set_limits, affiliate=week.north, limits={"people": 5})
    assert "people: up to 5 (usually 4)" in last_sentence(team)
    week.act(board_actions.change_rules, rules=replace(usual, supports=("language",)))
    assert "supports from “All on” to “Off: nationalities" in last_sentence(team)
    week.optimise()
    assert week.places()["B"] == "North"
    assert [row.kind for row in week.overrides()] == ["capacity", "rules"]
    week.act(board_actions.set_limits, affiliate=week.north, limits={"people": None})
    week.act(board_actions.change_rules, rules=usual)
    assert week.overrides() == []


def test_a_round_cannot_raise_the_agencys_own_ceiling(week):
    with pytest.raises(Refused, match="to 110%"):
        week.act(board_actions.change_rules, rules=RoundRules(max_fill=111))


def test_a_reason_belongs_to_one_choice_and_comes_back_with_it(week):
    week.move(week.b, week.north)
    week.act(explain_overrides, reasons={week.overrides()[0].pk: ("Housing", "A flat is free")})
    week.move(week.b, None)
    assert [row.reason for row in week.overrides()] == [""]
    week.act(board_actions.undo)
    assert [row.note for row in week.overrides()] == ["A flat is free"]
    with pytest.raises(Refused, match="not one of your agency's reasons"):
        week.act(explain_overrides, reasons={week.overrides()[0].pk: ("Whim", "")})


def test_a_case_is_in_one_open_round_at_most(week, team, rival):
    with pytest.raises(Stale, match="Case A is already in a round"):
        team.round([week.a])
    with pytest.raises(NotFound):
        week.act(rounds.add_cases, case_ids=[rival.outline(1, {}).pk])
    week.act(rounds.remove_case, case_id=week.a.pk)
    assert team.round([week.a]).seats.get().case == week.a


def test_a_board_shows_a_change_to_its_cases_or_affiliates(committed, team, table_of):
    north, case = team.affiliate("North", 5), team.family("A")
    table = table_of([case])
    assert not table.board().report.breaches
    save_affiliate(actor=team.officer, affiliate=north, languages=[])
    assert [breach.kind for breach in table.board().report.breaches] == ["unsupported"]
    team.family("A", language="English", excluded_affiliates=("North",))
    assert [breach.kind for breach in table.board().report.breaches] == ["excluded"]
