"""Wishes come in from a file, and go out with the cases."""

from annie.affiliates.models import Affiliate
from annie.cases.services.constraints import exclude_affiliate
from annie.cases.services.wishes import set_wishes
from annie.cases.wishes import wishes_of
from annie.imports.services import steps
from tests.factories import signed_in
from tests.imports.importing import commit, imported, messages, previewed, settled, verdicts


def test_a_file_replaces_wishes_and_an_empty_row_undoes_nothing(team):
    ash, birch = team.affiliate("Ash"), team.affiliate("Birch")
    a, b, c = map(team.family, "ABC")
    for case in (a, b):
        set_wishes(actor=team.officer, case=case, ranks={ash.pk: 1})
    exclude_affiliate(actor=team.officer, case=c, affiliate=ash, cause="safety")
    import_ = previewed(team, "wishes", "Case,Ash,Birch\nA,,1\nB,,\nC,1,1\n")
    assert verdicts(import_) == (1, 1, 1, 0)
    assert messages(import_, "notes") == [
        "Case B has no wish in the file, so it keeps those that it has.",
        "Case C wishes for Ash, but must be kept from there.",
    ]
    commit(team, import_)
    settled(import_)
    both = {ash.pk: 1, birch.pk: 1}
    assert wishes_of([a, b, c]) == {a.pk: {birch.pk: 1}, b.pk: {ash.pk: 1}, c.pk: both}


def test_an_unknown_case_stops_the_file_and_an_unknown_name_can_be_a_spelling(team):
    ash, _ = team.affiliate("Ash"), team.family("A")
    import_ = previewed(team, "wishes", "Case,First choice\nA,Ashton\nZ,Ash\n")
    assert verdicts(import_)[-1] == 2
    import_ = steps.check_again(actor=team.officer, import_=import_, spellings={"Ashton": ash})
    assert messages(settled(import_), "errors") == ["There is no such case."]
    assert Affiliate.objects.get().spellings == ["Ashton"]


def test_the_export_of_cases_has_wishes_only_if_there_are_some_and_imports_again(team):
    ash, birch, cedar = map(team.affiliate, ["Ash; Oak", "Birch, OH", "Cedar"])
    case, _ = team.family("A", size=2), team.family("B")
    browser, url = signed_in(team.officer), team.url("imports:export_cases", "csv")
    assert "Choice" not in browser.get(url).text
    ranks = {ash.pk: 1, birch.pk: 1, cedar.pk: 12}
    set_wishes(actor=team.officer, case=case, ranks=ranks)
    exported = browser.get(url).content
    assert exported.splitlines()[0].endswith(b"First Choice,Choice 12")
    set_wishes(actor=team.officer, case=case, ranks={})
    assert verdicts(imported(team, "wishes", exported)) == (1, 0, 1, 0)
    assert wishes_of([case]) == {case.pk: ranks}
    assert verdicts(previewed(team, "arrivals", exported)) == (0, 0, 2, 0)
