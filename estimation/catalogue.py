"""Every feature that a scorer may learn from, each declared once.

The design matrix, reports, explanations and drift warnings all read these declarations. Stored
scorers name terms and number categories by position, so never change the meaning of a term or the
order of a feature's categories. Add new ones instead.

An agency's own fields are declared in the same way, by `field_coding`.

Pages import this module, so it must not load numpy.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from estimation.wording import ENGLISH, Wording

if TYPE_CHECKING:
    from estimation.field_coding import Coding

# The roles of the terms of an agency's own fields, which models shrink apart from the others.
FIELD_ROLES = FIELD, FIELD_BEND, FIELD_GAP = "field", "field_bend", "field_gap"

# The paper censors some counts at this number.
_MOST_COUNTED = 5


@dataclass(frozen=True)
class Term:
    """A number that models use, which `transform` computes from an array of a feature's values.

    Models choose terms by `role`. All but the constant model use the "main" ones. A term `of_gaps`
    is 1 where the feature is not recorded, and 0 elsewhere.
    """

    feature: str
    label: str
    transform: Callable[[Any], Any] = lambda value: value
    role: str = "main"
    of_gaps: bool = False


@dataclass(frozen=True)
class Feature:
    """Something that is known about a person before placement.

    Attributes
    ----------
    key
        Its name in stored scorers, and the attribute of `Person` that holds it.
    label
        What pages and reports call it.
    groups
        What reports, explanations and drift warnings call people, by each group's least value.
    terms
        What models learn from, by the name under which scorers store it.
    codes
        For a choice, the number that stands for each category. Other features have none.
    own
        The key of the agency's own field from which it comes, if any.
    points
        If there are any, a scorer counts people by these values and never by their exact ones.
    """

    key: str
    label: str
    groups: Mapping[float, str]
    terms: Mapping[str, Term]
    codes: Mapping[str, int] = field(default_factory=dict)
    own: str = ""
    points: tuple[float, ...] = ()


def number(key: str, label: str, groups: Mapping[float, str], **terms: Term) -> Feature:
    """Declare a number. Without `terms`, models use the number as it is."""
    return Feature(key, label, groups, terms or {key: Term(key, label)})


def yes_or_no(key: str, label: str, no: str, yes: str, term_label: str = "") -> Feature:
    """Declare a yes-or-no feature. `no` and `yes` say what each group of people is called."""
    return Feature(key, label, {0: no, 1: yes}, {key: Term(key, term_label or label)})


def choice(key: str, label: str, groups: Mapping[str, str], **terms: Term) -> Feature:
    """Declare one choice among the keys of `groups`, with an indicator term for each."""
    codes = {category: code for code, category in enumerate(groups)}
    indicators = {
        f"{key}:{category}": Term(key, f"{key.capitalize()}: {category}", equals(code))
        for category, code in codes.items()
    }
    return Feature(key, label, dict(enumerate(groups.values())), indicators | terms, codes)


def equals(code: int) -> Callable[[Any], Any]:
    return lambda value: value == code


def _censored(value: Any) -> Any:
    return value.clip(max=_MOST_COUNTED)


def _host_language(name: str) -> Feature:
    no, yes = f"people who do not speak {name}", f"people who speak {name}"
    return yes_or_no("english", name, no, yes, term_label=f"Speaks {name}")


_DECLARED = (
    number(
        "age",
        "Age",
        {
            0: "people under 25",
            25: "people aged 25 to 34",
            35: "people aged 35 to 44",
            45: "people aged 45 to 54",
            55: "people aged 55 or over",
        },
        age=Term("age", "Age"),
        age_squared=Term("age", "Age squared", lambda age: age**2, "square"),
        age_under_25=Term("age", "Years short of 25", lambda age: (25 - age).clip(0), "bend"),
        age_past_35=Term("age", "Years past 35", lambda age: (age - 35).clip(0), "bend"),
        age_past_45=Term("age", "Years past 45", lambda age: (age - 45).clip(0), "bend"),
    ),
    Feature("sex", "Sex", {0: "women", 1: "men"}, {"male": Term("sex", "Man")}, {"F": 0, "M": 1}),
    choice(
        "origin",
        "Region of origin",
        {
            "Africa": "people from Africa",
            "Asia": "people from Asia",
            "Middle East": "people from the Middle East",
            "Other": "people from other regions",
        },
    ),
    choice(
        "education",
        "Education",
        {
            "less than secondary": "people with less than secondary schooling",
            "secondary": "people with secondary schooling",
            "advanced": "people with technical or other advanced schooling",
            "university": "people with a university education",
        },
        schooling=Term("education", "Level of education", role="rank"),
    ),
    _host_language(ENGLISH),
    number(
        "languages",
        "Number of languages",
        {
            0: "people who speak one language",
            2: "people who speak two languages",
            3: "people who speak three or more languages",
        },
    ),
    number(
        "conditions",
        "Medical conditions",
        {
            0: "people with no medical condition",
            1: "people with one medical condition",
            2: "people with several medical conditions",
        },
        medical=Term("conditions", "Any medical condition", lambda count: count > 0),
        conditions=Term("conditions", "Number of conditions", _censored),
    ),
    yes_or_no(
        "principal",
        "Principal applicant",
        "relatives of the principal applicant",
        "principal applicants",
    ),
    yes_or_no(
        "single_parent", "Single parent", "people who are not single parents", "single parents"
    ),
    number(
        "case_size",
        "Family size",
        {
            0: "people who come alone",
            2: "people in families of two or three",
            4: "people in families of four or five",
            6: "people in families of six or more",
        },
    ),
    number(
        "children",
        "Number of children",
        {
            0: "people with no children in the family",
            1: "people in families with one or two children",
            3: "people in families with three or more children",
        },
        children=Term("children", "Number of children", _censored),
    ),
    yes_or_no(
        "urgent",
        "Urgency",
        "people in cases of normal urgency",
        "people in urgent cases",
        "Urgent case",
    ),
)

CATALOGUE = {feature.key: feature for feature in _DECLARED}
TERMS = {name: term for feature in _DECLARED for name, term in feature.terms.items()}


@dataclass(frozen=True)
class Catalogue:
    """What one scorer may learn from: the features above, and the agency's own fields."""

    codings: tuple["Coding", ...] = ()
    wording: Wording = field(default_factory=Wording)

    @cached_property
    def features(self) -> dict[str, Feature]:
        own = {feature.key: feature for coding in self.codings for feature in coding.features()}
        return CATALOGUE | {"english": _host_language(self.wording.language)} | own

    @cached_property
    def terms(self) -> dict[str, Term]:
        return {name: term for each in self.features.values() for name, term in each.terms.items()}


BUILT_IN = Catalogue()
