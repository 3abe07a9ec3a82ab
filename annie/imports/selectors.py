from django.utils import timezone

from annie.affiliates.models import Affiliate, Service
from annie.cases.outcome_kinds import current_outcomes
from annie.common.errors import NotFound
from annie.common.queries import get_or_not_found
from annie.fields.selectors import own_fields
from annie.files.layouts import Settings
from annie.files.layouts.own_columns import choices_vocabulary
from annie.files.layouts.vocabularies import VOCABULARIES
from annie.files.layouts.words import Vocabulary
from annie.imports.kinds import KINDS, Kind
from annie.imports.models import Import, RememberedMapping, RememberedWord
from annie.jobs.models import Job
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Permission
from annie.tenancy.scope import current_agency


def kinds_for(actor: Actor) -> list[Kind]:
    """In the order that an empty agency needs them."""
    allowed = (kind for kind in KINDS.values() if actor.can(kind.permission))
    return sorted(allowed, key=lambda kind: kind.order)


def access_kind(actor: Actor, key: str) -> Kind:
    actor.require(Permission.IMPORT_FILES)
    if key not in KINDS:
        raise NotFound
    actor.require(KINDS[key].permission)
    return KINDS[key]


def access_import(actor: Actor, pk: int) -> Import:
    found = get_or_not_found(Import.objects, pk=pk)
    access_kind(actor, found.kind)
    return found


def active_job(import_: Import) -> Job | None:
    return Job.objects.filter(subject=import_.subject, state__in=Job.ACTIVE).first()


def remembered_mapping(kind: str) -> dict[str, str]:
    remembered = RememberedMapping.objects.filter(kind=kind).first()
    return remembered.mapping if remembered else {}


def remembered_words() -> dict[str, dict[str, str]]:
    """Return each word's meaning, by vocabulary."""
    words: dict[str, dict[str, str]] = {}
    for kind, word, meaning in RememberedWord.objects.values_list("vocabulary", "word", "meaning"):
        words.setdefault(kind, {})[word] = meaning
    return words


def vocabularies() -> dict[str, Vocabulary]:
    """Return Annie's kinds of word, and one for each of the agency's fields that has choices."""
    fields = (field for field in own_fields(with_retired=True) if field.choices)
    return VOCABULARIES | {field.name: choices_vocabulary(field) for field in fields}


def reading_settings(answers: dict[str, str] | None = None) -> Settings:
    """What the agency brings to a file, as it is stored now."""
    agency, today = current_agency(), timezone.localdate()
    habits = Agency.objects.values("date_order", "country_scheme").get(pk=agency.pk)
    stored = Agency.objects.get(pk=agency.pk)
    return Settings(
        **{name: habit or None for name, habit in habits.items()},  # type: ignore[arg-type]
        answers=answers or {},
        keeps_names=stored.keeps_names,
        host_languages=tuple(stored.host_languages),
        affiliates=dict(Affiliate.objects.order_by("name").values_list("name", "spellings")),
        locations={each.name: each.location for each in Affiliate.objects.exclude(city="")},
        services=list(Service.objects.filter(retired=False).values_list("name", flat=True)),
        fiscal_year=agency.fiscal_year(today),
        outcomes=current_outcomes(),
        words=remembered_words(),
        own_fields=own_fields(with_retired=True),
        today=today,
    )
