"""What code that forgets to filter can reach on behalf of an affiliate's staff."""

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db.models import Sum
from django.http import JsonResponse

from annie.accounts.services.members import change_roles
from annie.affiliates.models import Affiliate
from annie.audit.services import change
from annie.cases.models import Case, Member
from annie.cases.services.common import reload_case
from annie.cases.services.constraints import add_cross_reference, set_tie
from annie.common.errors import NotFound, ScopeError
from annie.referrals.models import Referral
from annie.tenancy.affiliate_scope import affiliate_scope
from annie.tenancy.models import AgencyOwned, Membership
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view
from tests.api.support import Api
from tests.cases.families import family, fresh, placed
from tests.factories import signed_in
from tests.referrals.referring import accept, decline, referral_of

OPEN = {
    "affiliate",
    "capacityapproval",
    "case",
    "checklistitem",
    "fielddefinition",
    "member",
    "membership",
    "notification",
    "outcomekind",
    "proposal",
    "question",
    "referral",
    "service",
    "supportdefinition",
    "task",
    "token",
}


@pytest.fixture
def ours(team, alder):
    return placed(team, alder, size=2)


@pytest.fixture
def theirs(team, birch):
    return placed(team, birch, size=3)


def test_every_table_that_is_not_opened_on_purpose_raises(staff):
    reached = set()
    for model in apps.get_models():
        if issubclass(model, AgencyOwned):
            try:
                with affiliate_scope(staff.affiliate_scope):
                    model.objects.exists()
            except ScopeError:
                continue
            reached.add(model._meta.model_name)
    assert reached == OPEN


def test_a_view_that_forgets_to_filter_shows_only_their_own(rf, team, staff, ours, theirs):
    family(team)
    declared_earlier = Case.objects.values_list("number", flat=True)

    @agency_view(Permission.VIEW_FAMILIES)
    def careless(request, actor):
        found = [
            list(declared_earlier.all()),
            Member.objects.count(),
            Case.objects.aggregate(n=Sum("size"))["n"],
            [each.name for each in Affiliate.objects.all()],
            [each.case_id for each in Referral.objects.all()],
            [each.user_id for each in Membership.objects.all()],
        ]
        return JsonResponse(found, safe=False)

    request = rf.get("/")
    request.user = staff.user
    expected = [[ours.number], 2, 2, ["Alder"], [ours.pk], [staff.user.pk]]
    assert careless(request, "harbour").content == JsonResponse(expected, safe=False).content
    request.user = team.officer.user
    assert theirs.number in careless(request, "harbour").text


@pytest.mark.slow
@pytest.mark.parametrize(
    "reach",
    [
        lambda: list(Case.objects.values("supplied_scores")),
        lambda: Case.objects.get().supplied_scores,
        lambda: list(Referral.objects.values("case__supplied_scores")),
        lambda: list(Case.objects.values("exclusions__cause")),
        lambda: list(Case.objects.get().exclusions.all()),
        lambda: Case.objects.filter(cross_references__other__size=3).exists(),
    ],
)
def test_scores_and_closed_tables_raise_by_any_route(staff, ours, reach):
    reach()
    with affiliate_scope(staff.affiliate_scope), pytest.raises(ScopeError):
        reach()


def test_a_join_leads_to_no_other_affiliate_and_no_family_that_left(
    team, staff, alder, birch, ours
):
    decline(staff, placed(team, alder))
    set_tie(actor=team.officer, case=ours, affiliate=birch)
    with affiliate_scope(staff.affiliate_scope):
        assert Referral.objects.count() == 2
        assert reload_case(ours) == ours
        assert list(Referral.objects.values_list("case__number", flat=True)) == [ours.number]
        assert list(Case.objects.values_list("tied_to__name")) == []
        with pytest.raises(Case.DoesNotExist):
            _ = Referral.objects.get(state="declined").case


def test_a_service_that_forgets_to_check_changes_only_their_own(staff, ours, theirs):
    with pytest.raises(NotFound), change(staff, Permission.ANSWER_REFERRALS, theirs):
        pass
    with change(staff, Permission.ANSWER_REFERRALS) as trail:
        assert Case.objects.update(pool="Changed") == 1
        trail.nothing_changed()
    assert (fresh(ours).pool, fresh(theirs).pool) == ("Changed", "Free")


def test_a_relative_elsewhere_is_not_on_the_page(team, staff, alder, ours, theirs):
    beside = placed(team, alder)
    for other in (beside, theirs):
        add_cross_reference(actor=team.officer, case=ours, other=other)
    text = signed_in(staff).get(team.url("referrals:family", ours.pk)).text
    assert (beside.number in text, theirs.number in text) == (True, False)


def test_removing_an_affiliate_ends_access_by_page_token_and_service(team, staff, birch, ours):
    browser, api, url = signed_in(staff), Api(staff), team.url("referrals:family", ours.pk)
    assert (browser.get(url).status_code, len(api.all("referrals/"))) == (200, 1)
    membership = Membership.objects.get(user=staff.user)
    change_roles(
        actor=team.administrator,
        membership=membership,
        roles=["affiliate"],
        affiliate_ids=[birch.pk],
    )
    assert (browser.get(url).status_code, api.all("referrals/")) == (404, [])
    with pytest.raises(NotFound):
        accept(staff, ours)
    assert referral_of(ours).state == "sent"


def test_a_membership_that_no_service_would_store_opens_nothing(team, staff, ours):
    both = ["officer", "affiliate"]
    Membership.objects.filter(user=staff.user).update(roles=both, affiliate_ids=[])
    assert signed_in(staff).get(team.url("cases:list")).status_code == 403
    assert Api(staff).all("families/") == []
    with pytest.raises(PermissionDenied), change(staff, Permission.EDIT_CASES):
        pass
