"""Supports and counted services that rest on a field, through real solves and the ledger."""

from dataclasses import replace
from datetime import date

import pytest

from annie.affiliates.models import Affiliate, Service, SupportDefinition
from annie.affiliates.services.counted_services import save_service
from annie.affiliates.services.supports import add_support, change_support, record_offers
from annie.audit.models import Entry
from annie.cases.eligibility import EligibilityChecker
from annie.cases.ledger import ledger
from annie.cases.models import Case
from annie.cases.services.intake import save_cases
from annie.common.errors import Refused, Stale
from annie.fields.models import FieldDefinition
from annie.fields.services import add_field, change_field
from annie.placements.board.board import load_board
from annie.placements.board.recent_cases import example_problem
from annie.placements.display.choices import choices_for
from annie.placements.forms import RulesForm
from annie.placements.models import Round
from annie.placements.services.board_actions import change_rules
from annie.placements.services.review import approve_round, submit_round
from annie.privacy.services.erasure import erase_case, erase_member
from annie.records.cases import CaseRecord, MemberRecord
from annie.reports.backtests.inputs import PastYear
from tests.api.support import Api
from tests.factories import signed_in


class World:
    """Every case scores best at North, so only a rule can send one to South."""

    def __init__(self, team):
        self.team, self.officer = team, team.officer
        self.north, self.south = team.affiliate("North", 50), team.affiliate("South", 50)
        self.fields = {
            label: add_field(actor=team.officer, label=label, holder=on, type=kind, choices=choices)
            for label, on, kind, choices in (
                ("Wheelchair", "member", "yes_no", ()),
                ("Equipment", "member", "choices", ("Cot", "Ramp", "Nothing")),
                ("Bedrooms", "case", "number", ()),
                ("Hours", "member", "number", ()),
                ("Remarks", "case", "text", ()),
            )
        }

    def case(self, number, *members, **own_values):
        """Each member is a nationality or their own values."""
        people = tuple(
            MemberRecord(
                seq,
                "PA" if seq == 1 else "OTHER",
                birth_date=date(1990, 1, 1),
                **{"nationality" if isinstance(each, str) else "own_values": each},
            )
            for seq, each in enumerate(members or ["COD"], 1)
        )
        save_cases(actor=self.officer, records=[CaseRecord(number, people, own_values=own_values)])
        scores = {str(self.north.pk): 0.9, str(self.south.pk): 0.1}
        Case.objects.filter(number=number).update(supplied_scores=scores)
        return Case.objects.get(number=number)

    def support(self, field="own_wheelchair", values=(), *, north=None, south=None):
        support = add_support(actor=self.officer, name="access", field=field, values=values)
        self.offer(support, north, south)
        return support

    def offer(self, support, north, south):
        offers = {self.north: north, self.south: south}
        record_offers(actor=self.officer, support=support, offers=offers)

    def service(self, north, name="Eritreans", **values):
        service = save_service(actor=self.officer, name=name, **values)
        self.team.approve_capacity(self.north, north, service)
        return service

    def board(self, round_, actor=None):
        return load_board(actor or self.officer, Round.objects.get(pk=round_.pk))

    def places(self, round_):
        board = self.board(round_)
        return [board.place_name(board.positions[pk].affiliate) for pk in sorted(board.positions)]

    def detail(self, round_, case, actor=None):
        return {c.name: c.detail for c in choices_for(self.board(round_, actor), case.pk)}["North"]

    def approve(self, round_):
        submit_round(actor=self.officer, round_=round_)
        approve_round(actor=self.team.supervisor, round_=round_)

    def balance(self, service):
        return ledger(self.team.year, [self.north], [service])[self.north.pk][service.key]


ERITREANS = {"rule": "people_if", "field": "nationality", "values": ["Eritrea"]}


@pytest.fixture
def world(team):
    return World(team)


@pytest.mark.slow
@pytest.mark.parametrize(("north", "place"), [(None, "South"), (False, "South"), (True, "North")])
def test_a_need_of_any_member_goes_only_where_it_is_offered(team, world, north, place):
    world.support(north=north, south=True)
    needing = world.case("A", "COD", {"wheelchair": True})
    round_ = team.round([needing, world.case("B", {"wheelchair": False}), world.case("C")])
    assert world.places(round_) == [place, "North", "North"]
    assert world.detail(round_, needing) == ("" if north else "No support for access.")


def test_each_choice_must_be_offered_whatever_it_is_later_called(team, world):
    support = world.support("own_equipment", ["cot", "ramp"], north=["cot"], south=["cot", "ramp"])
    field = world.fields["Equipment"]
    cot, ramp, nothing = field.as_field().choices
    change_field(
        actor=team.officer, field=field, choices=[cot, replace(ramp, label="Slope"), nothing]
    )
    cases = [world.case(key, {"equipment": [key, "cot"]}) for key in ("ramp", "cot", "nothing")]
    round_ = team.round(cases)
    assert world.places(round_) == ["South", "North", "North"]
    assert world.detail(round_, cases[0]) == "No support for access (Slope)."

    change_support(actor=team.officer, support=support, values=["cot", "ramp", "nothing"])
    team.optimise(round_)
    assert world.places(round_) == ["South", "North", "Unplaced"]
    assert "access (Nothing)" in world.board(round_).unplaced[str(cases[2].pk)].remedy


def test_a_number_must_be_within_a_limit_and_a_blank_is_no_limit(team, world):
    world.support("own_bedrooms", north=3)
    cases = [world.case("A", bedrooms=4), world.case("B", bedrooms=3), world.case("C")]
    assert world.places(team.round(cases)) == ["South", "North", "North"]


@pytest.mark.slow
def test_a_change_to_a_definition_an_offer_or_a_value_outdates_the_run(team, world):
    round_ = team.round([world.case("A", {"wheelchair": True})])
    support = SupportDefinition.objects.get
    for change, place in (
        (lambda: world.support(south=True), "South"),
        (lambda: world.offer(support(), True, True), "North"),
        (lambda: world.offer(support(), False, False), "Unplaced"),
        (lambda: change_support(actor=team.officer, support=support(), retired=True), "North"),
        (lambda: world.service(0, **ERITREANS), "North"),
        (lambda: world.case("A", "ERI"), "South"),
        (
            lambda: save_service(actor=team.officer, service=Service.objects.get(), values=["SOM"]),
            "North",
        ),
    ):
        assert world.board(round_).optimised
        change()
        assert not world.board(round_).run_still_applies
        team.optimise(round_)
        assert world.places(round_) == [place]


def test_a_round_can_switch_a_support_off_among_the_others(team, world):
    world.support(south=True)
    round_ = team.round([world.case("A", {"wheelchair": True})])
    rules = world.board(round_).rules
    shown = {k: v for k, v in RulesForm(None, rules).initial.items() if v is not None}
    untouched = RulesForm(shown, rules)
    assert untouched.is_valid()
    assert untouched.rules == rules
    assert replace(rules, own_supports_off=[]).to_json() == rules.to_json()

    form = RulesForm({**shown, "supports": rules.supports}, rules)
    assert form.is_valid()
    change_rules(actor=team.officer, round_=round_, rules=form.rules)
    team.optimise(round_)
    assert world.places(round_) == ["North"]
    assert world.board(round_).rules.changes_from(rules) == {"Supports": ("All on", "Off: access")}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "need"),
    [
        (ERITREANS, 2),
        ({**ERITREANS, "rule": "cases_if"}, 1),
        ({"rule": "cases_if", "field": "own_bedrooms", "at_least": 4}, 1),
        ({"rule": "people_if", "field": "size", "at_least": 3, "at_most": 6}, 6),
        ({"rule": "people_if", "field": "own_wheelchair", "values": ["yes"]}, 1),
        ({"rule": "total", "field": "own_bedrooms"}, 4),
        ({"rule": "total", "field": "own_hours"}, 3),
    ],
)
def test_a_limit_binds_and_its_count_outlasts_erasure_and_retirement(team, world, values, need):
    service = world.service(need - 1, **values)
    members = (
        "ERI",
        "ERI",
        "SOM",
        {"wheelchair": True, "hours": 1.5},
        {"hours": 1.2},
        {"hours": -9},
    )
    case = world.case("A", *members, bedrooms=4)
    round_ = team.round([case, world.case("Placebo", bedrooms=0), world.case("Blank", {})])
    assert world.places(round_) == ["South", "North", "North"]

    team.approve_capacity(world.north, need, service)
    team.optimise(round_)
    assert world.places(round_) == ["North"] * 3
    assert world.balance(service).held == need
    world.approve(round_)
    for field in world.fields.values():
        change_field(actor=team.officer, field=field, retired=True)
    assert world.balance(service).placed == need
    for member in list(case.members.all())[:4]:
        erase_member(actor=team.supervisor, member=member, confirmation="A")
        assert world.balance(service).placed == need
    erase_case(actor=team.supervisor, case=case, confirmation="A")
    assert world.balance(service).placed == need


def test_an_erased_case_that_was_never_placed_keeps_no_count(team, world):
    world.service(5, **ERITREANS)
    erase_case(actor=team.supervisor, case=world.case("A", "ERI"), confirmation="A")
    assert not any(Case.objects.get().supplied_needs.values())


def test_an_absurd_total_does_not_stop_the_round(team, world):
    world.service(5, rule="total", field="own_bedrooms")
    cases = [world.case("A", bedrooms=999_999_999_999), world.case("B", bedrooms=5)]
    assert world.places(team.round(cases)) == ["South", "North"]


def test_transfers_planning_and_backtests_see_both(team, world):
    case = world.case("A", "ERI", {"wheelchair": True})
    round_ = team.round([case])
    world.approve(round_)
    support = world.support(north=True)
    service = world.service(5, **ERITREANS)
    team.approve_capacity(world.south, 0, service)
    case.refresh_from_db()
    fit = EligibilityChecker([case], team.year).check(world.south.pk, [case])
    assert [each.message for each in fit.obstacles] == [
        "No support for access.",
        f"No room for Eritreans in fiscal year {team.year}: needs 1, 0 left.",
    ]

    world.offer(support, False, True)
    assert not world.board(round_).report.breaches  # It was decided before the support existed.
    affiliates, services = list(Affiliate.objects.all()), world.board(round_).facts.services
    balances = ledger(team.year, affiliates, services)
    for problem in (
        example_problem(team.year, affiliates, services, balances),
        PastYear(team.year).scored_by(None).year.problem,
    ):
        [seen] = problem.cases
        assert (seen.needs["Eritreans"], list(seen.unmet)) == (1, [str(world.north.pk)])


@pytest.mark.slow
def test_an_auditor_is_not_told_what_a_case_needs(team, world):
    world.support(south=True)
    service = world.service(0, **ERITREANS)
    team.approve_capacity(world.south, 0, service)
    cases = [world.case("A", "ERI"), world.case("B", {"wheelchair": True})]
    round_ = team.round(cases)
    for case, word in zip(cases, ("Eritreans", "access"), strict=True):
        for actor, told in ((team.officer, True), (team.auditor, False)):
            page = signed_in(actor).get(team.url("placements:case", round_.pk, case.pk))
            assert (word in page.text.partition('class="panel"')[2]) == told
    for actor, told in ((team.officer, True), (team.auditor, False)):
        seats = Api(actor).get(f"rounds/{round_.pk}/board/")["seats"]
        assert ("Eritreans" in str(seats)) == told

    round_.seats.filter(case=cases[0]).update(affiliate=world.north, locked=True)
    team.optimise(round_)
    for actor, told in ((team.officer, True), (team.auditor, False)):
        board = Api(actor).get(f"rounds/{round_.pk}/board/")
        assert any(each["cases"] for each in board["breaches"]) == told
        assert told or "Eritreans" not in str(board["run"])
    assert not any("ERI" in each.after_json for each in Entry.objects.all())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"rule": "people_if"}, "Choose a field"),
        ({"rule": "people_if", "field": "own_remarks"}, "no field “own_remarks”"),
        ({"rule": "people_if", "field": "nationality"}, "Say which values"),
        ({**ERITREANS, "values": ["Atlantis"]}, "“Atlantis” is not a choice"),
        ({**ERITREANS, "at_least": 1}, "is not a number"),
        ({**ERITREANS, "rule": "case"}, "reads no field"),
        ({"rule": "total", "field": "sex"}, "not a number to add up"),
        ({"rule": "cases_if", "field": "size"}, "Give the lowest"),
        ({"rule": "cases_if", "field": "size", "at_least": 5, "at_most": 4}, "cannot be below"),
    ],
)
def test_a_service_that_makes_no_sense_is_refused(team, world, values, message):
    with pytest.raises(Refused, match=message):
        save_service(actor=team.officer, name="homes", **values)


def test_a_support_is_checked_and_can_use_a_field_that_affiliates_have(team, world):
    lift = add_field(actor=team.officer, label="Lift", holder="affiliate", type="yes_no")
    with pytest.raises(Refused, match="holds a number"):
        add_support(actor=team.officer, name="rooms", field="size", offered_in=lift)
    support = add_support(actor=team.officer, name="lifts", field="own_wheelchair", offered_in=lift)
    with pytest.raises(Refused, match="already a support"):
        add_support(actor=team.officer, name="Lifts", field="size")
    with pytest.raises(Stale):
        change_support(actor=team.officer, support=support, revision=9, name="stairs")
    with pytest.raises(Refused):
        world.offer(support, True, "perhaps")
    assert not any(each.own_values for each in Affiliate.objects.all())
    assert FieldDefinition.objects.filter(holder="affiliate").get() == lift


def test_the_page_of_offers_keeps_what_a_colleague_changed_meanwhile(team, world):
    support = world.support(south=True)
    north, south = (f"offer_{each.pk}" for each in (world.north, world.south))
    seen_blank = {north: "no", f"initial-{north}": "", south: "", f"initial-{south}": ""}
    signed_in(team.officer).post(team.url("affiliates:offers", support.pk), seen_blank)
    assert [a.own_values["offers_access"] for a in Affiliate.objects.all()] == [False, True]


def test_an_agency_with_no_fields_has_no_tab_for_supports(team):
    client, tab = signed_in(team.officer), team.url("affiliates:supports")
    assert tab not in client.get(team.url("affiliates:services")).text
    World(team)
    assert tab in client.get(team.url("affiliates:services")).text


def test_a_program_defines_both(team, world):
    api = Api(team.officer)
    support = api.post("supports/", name="kit", field="own_equipment", values=["ramp", "cot"])
    assert (sorted(support["values"]), support["offered_in"]) == (["cot", "ramp"], "offers_kit")
    assert api.patch(f"supports/{support['id']}/", revision=1, retired=True)["retired"]
    service = api.post("services/", name="Eritreans", **ERITREANS)
    assert service["description"] == "One for each member whose “Nationality” is Eritrea"
    changed = api.patch(f"services/{service['id']}/", revision=service["revision"], rule="case")
    assert (changed["field"], changed["values"]) == ("", [])


def test_pages_edit_a_support_its_choices_on_offer_and_a_service(team, world):
    client = signed_in(team.officer)
    support = world.support("own_equipment", ["cot", "ramp"], north=["cot"])
    edit = team.url("affiliates:edit_support", support.pk)
    assert "Say which values" in client.post(edit, {"name": "kit"}).text
    client.post(edit, {"name": "kit", "values_own_equipment": ["ramp"], "revision": 1})
    support.refresh_from_db()
    assert (support.name, support.values) == ("kit", {"ramp": "ramp"})

    north, south = (f"offer_{each.pk}" for each in (world.north, world.south))
    offers = team.url("affiliates:offers", support.pk)
    assert f'name="initial-{north}" value="cot"' in client.get(offers).text
    client.post(offers, {f"initial-{north}": "cot", south: "ramp"})
    assert [a.own_values for a in Affiliate.objects.all()] == [{}, {"offers_access": ["ramp"]}]

    service = world.service(1, **ERITREANS)
    hidden = {"values_nationality": "Eritrea"}
    typed = {"name": "homes", "rule": "cases_if", "field": "size", "at_least": 7, **hidden}
    client.post(team.url("affiliates:edit_service", service.pk), typed)
    service.refresh_from_db()
    assert service.description == "One for each case whose “Number of people” is 7 or more"
    trail = signed_in(team.auditor).get(team.url("reports:trail")).text
    assert "which values count" in trail
