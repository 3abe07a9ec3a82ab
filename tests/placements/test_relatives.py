from annie.placements.board.violations import violations
from annie.placements.display.tiles import tiles_of


def test_a_tied_case_is_flagged_when_its_relative_was_placed_elsewhere(team, table_of):
    small = team.affiliate("Small", 4)
    team.affiliate("Large", 100)
    earlier = table_of([team.family("A", free=False, pool="Geo", affiliate="Small")])
    earlier.submit()
    earlier.approve()
    tied = team.family("B", free=False, pool="Geo", affiliate="Large", cross_references=("A",))
    table = table_of([tied])

    assert table.places() == {"B": "Large"}
    message = "Case B is placed at Large, but a case that is cross-referenced with it is at Small."
    assert tiles_of(table.board())[tied.pk].faults == message
    assert [each.message for each in violations(table.board()).values()] == [message]

    table.move(tied, small)
    assert [breach.kind for breach in table.board().report.breaches] == ["tie"]
