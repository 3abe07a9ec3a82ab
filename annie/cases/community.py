"""What each affiliate has of a family's own language and country."""

from django.db.models import Count

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.tenancy.scope import current_agency
from annie.vocabulary.languages import shares_language

# These counts are told to families, and a smaller one could point to a particular household.
FEWEST_FAMILIES = 3


def own_languages(case: Case) -> list[str]:
    """The family's languages, without the host languages, which every affiliate has."""
    hosts = current_agency().host_languages
    spoken = dict.fromkeys(filter(None, [case.language, *case.spoken_languages]))
    return [name for name in spoken if not shares_language([name], hosts)]


def languages_served(languages: list[str], affiliate: Affiliate) -> list[str]:
    """Those that it lists. An affiliate that accepts any language has not said that it has one."""
    return [name for name in languages if shares_language([name], affiliate.languages or ())]


def serves_nationality(case: Case, affiliate: Affiliate) -> bool:
    return case.nationality in (affiliate.nationalities or ())


def families_of_same_origin(case: Case) -> dict[int, int]:
    """How many other cases of its nationality were placed at each affiliate, by affiliate id."""
    if not case.nationality:
        return {}
    others = Case.objects.filter(nationality=case.nationality, status__in=Case.SPENDS_CAPACITY)
    counts = others.exclude(pk=case.pk).values("affiliate").annotate(families=Count("pk"))
    return dict(counts.filter(families__gte=FEWEST_FAMILIES).values_list("affiliate", "families"))
