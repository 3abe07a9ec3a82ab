from dataclasses import dataclass

from annie.placements.board.board import load_board
from annie.placements.models import Round
from annie.placements.selectors import standing_overrides
from annie.placements.services import board_actions, review
from annie.placements.services.overrides import explain_overrides
from tests.factories import Team


@dataclass
class Table:
    """One round, with short ways to act on it and to look at it."""

    team: Team
    round: Round

    @property
    def url(self):
        return self.team.url("placements:board", self.round.pk)

    def board(self):
        return load_board(self.team.officer, Round.objects.get(pk=self.round.pk))

    def places(self):
        board = self.board()
        return {
            board.facts.cases[pk].number: board.place_name(p.affiliate)
            for pk, p in board.positions.items()
        }

    def act(self, service, actor=None, **arguments):
        return service(actor=actor or self.team.officer, round_=self.round, **arguments)

    def move(self, case, to, **more):
        return self.act(board_actions.move_case, case_id=case.pk, to=to and to.pk, **more)

    def lock(self, case, locked=True):
        return self.act(board_actions.set_lock, case_id=case.pk, locked=locked)

    def optimise(self):
        self.team.optimise(self.round)

    def overrides(self):
        return list(standing_overrides(self.round))

    def submit(self, actor=None):
        self.act(explain_overrides, reasons={row.pk: ("Housing", "") for row in self.overrides()})
        self.act(review.submit_round, actor)

    def approve(self, **more):
        self.act(review.approve_round, self.team.supervisor, **more)
