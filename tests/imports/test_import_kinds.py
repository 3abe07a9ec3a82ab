from annie.affiliates.models import Affiliate, CapacityApproval
from annie.affiliates.selectors import approved_capacity
from annie.affiliates.services.counted_services import save_service
from annie.cases.models import Case, Member
from tests.imports.importing import imported, messages, previewed, upload_of, verdicts

HISTORY = """Case,Seq,DOB,Affiliate,Arrival Date,Employed
H1,1,1980-01-31,Ash,2024-03-20,Y
H1,2,1982-01-31,Ash,2024-03-20,
"""


def test_affiliates_keep_what_a_newer_file_does_not_speak_of(team):
    first = "Affiliate,Other Spellings,Languages,Large Families\nAsh,Ashby,Arabic; Kiswahili,N\n"
    assert verdicts(imported(team, "affiliates", first)) == (1, 0, 0, 0)
    assert verdicts(imported(team, "affiliates", first)) == (0, 0, 1, 0)
    newer = "Affiliate,Other Spellings,Single Parents\nashby,Old Ash,N\nElm,,Y\n"
    assert verdicts(imported(team, "affiliates", newer)) == (1, 1, 0, 0)
    ash = Affiliate.objects.get(name="Ash")
    assert (ash.spellings, ash.languages) == (["Ashby", "Old Ash"], ["Arabic", "Swahili"])
    assert (ash.single_parents, ash.large_families) == (False, False)


def test_capacities_are_requests_that_bind_only_once_approved(team):
    ash, _ = team.affiliate("Ash", 10), team.affiliate("Elm")
    save_service(actor=team.officer, name="Homes", rule="case")
    content = "Affiliate,Capacity,Homes\nAsh,12,3\nElm,0,\n"
    preview = upload_of(previewed(team, "capacities", content)).preview
    assert preview["changed"][0]["details"] == ["People: 10 approved → 12", "Homes: no figure → 3"]
    assert f"for {team.year}" in preview["notes"][0]["message"]
    assert verdicts(imported(team, "capacities", content)) == (1, 1, 0, 0)
    assert verdicts(imported(team, "capacities", content)) == (0, 0, 2, 0)
    waiting = CapacityApproval.objects.filter(state="requested", requested_by=team.officer.user)
    assert sorted(waiting.values_list("amount", flat=True)) == [0, 3, 12]
    assert approved_capacity(team.year) == {(ash.pk, "people"): 10}


def test_an_impossible_fiscal_year_is_an_error_in_the_preview(team):
    team.affiliate("Ash")
    import_ = previewed(team, "capacities", "Affiliate,FY,Capacity\nAsh,1901,5\n")
    assert messages(import_, "errors") == ["This is not a fiscal year."]


def test_an_empty_outcome_undoes_nothing_and_a_reversed_one_is_pointed_out(team):
    team.affiliate("Ash")
    imported(team, "history", HISTORY)
    assert Case.objects.get().status == "arrived"
    assert verdicts(imported(team, "outcomes", "Case,Seq,Employed\nh1,1,\nh1,2,no\n")) == (
        1,
        0,
        1,
        0,
    )
    assert list(Member.objects.values_list("employed", flat=True)) == [True, False]
    assert Case.objects.get().status == "outcome_recorded"
    reversing = previewed(team, "outcomes", "Case,Seq,Employed\nH1,1,N\n")
    assert "“employed” is already recorded" in messages(reversing, "notes")[0]


def test_outcomes_need_a_known_member_who_has_arrived(team):
    imported(team, "arrivals", "Case,Seq\nA1,1\n")
    import_ = previewed(team, "outcomes", "Case,Seq,Employed\nA1,1,Y\nA1,2,Y\nZ9,1,Y\n")
    assert messages(import_, "errors") == [
        "Case A1 has not arrived, so it has no outcome yet.",
        "Case A1 has no such member.",
        "There is no such case.",
    ]


def test_scores_keep_the_affiliates_that_a_newer_file_lacks(team):
    ash, elm, oak = (str(team.affiliate(name).pk) for name in ("Ash", "Elm", "Oak"))
    imported(team, "arrivals", "Case,Seq\nA1,1\n")
    imported(team, "scores", "Case,Ash,Elm,Oak\nA1,0.5,0.25,NA\n")
    assert Case.objects.get().supplied_scores == {ash: 0.5, elm: 0.25}
    newer = "Case;Elm;Oak\nA1;;0,75\n"
    assert verdicts(imported(team, "scores", newer)) == (0, 1, 0, 0)
    assert verdicts(imported(team, "scores", newer)) == (0, 0, 1, 0)
    assert Case.objects.get().supplied_scores == {ash: 0.5, oak: 0.75}
    assert verdicts(previewed(team, "scores", "Case,Ash\nZ9,1\n")) == (0, 0, 0, 1)


def test_the_loss_of_a_tie_is_pointed_out(team):
    team.affiliate("Ash")
    imported(team, "arrivals", "Case,Seq,Pool,Affiliate\nA1,1,Geo,Ash\n")
    freed = previewed(team, "arrivals", "Case,Seq,Pool\nA1,1,Free\n")
    assert "tied to Ash now" in messages(freed, "notes")[0]
