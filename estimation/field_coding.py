"""How an agency's own field becomes features: its common categories, or its number's scale.

A coding is stored in the scorer, so it holds nothing that is true of only a few families. The terms
built from it are stored by name, so never change what one means.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal
from itertools import pairwise
from numbers import Real
from typing import Any, Self

import numpy as np

from estimation import stored
from estimation.catalogue import FIELD, FIELD_BEND, FIELD_GAP, Feature, Term, equals
from estimation.features import Floats, Values, families
from estimation.fields import CHOICE, CHOICES, FIELD_KINDS, NUMBER, YES_NO, Field
from estimation.person import Person

LEAST_FAMILIES = 10
_MOST_CATEGORIES = 40
_TAIL = 0.01
_QUANTILES = 16
_SKEWED = 0.75
# A larger number could not be stored.
_LARGEST = 1e14
# These get a term of their own only where they are common.
_OTHER, _ZERO, _GAP = "other", "zero", "gap"


def recorded(field: Field, people: Sequence[Person]) -> list[Any]:
    """Each person's value, or None. Choices, and yes or no, come as a set of categories."""
    return [_checked(field, person.fields.get(field.key)) for person in people]


def _checked(field: Field, value: Any) -> Any:
    if value is None or (value == "" if isinstance(value, str) else _is_nan(value)):
        return None
    if field.kind == NUMBER and isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return float(max(-_LARGEST, min(_LARGEST, value)))
    if field.kind == YES_NO and isinstance(value, bool | np.bool_):
        return {"yes" if value else "no"}
    if field.kind == CHOICE and isinstance(value, str):
        return {value}
    is_list = isinstance(value, Collection) and not isinstance(value, str)
    if field.kind == CHOICES and is_list and all(isinstance(each, str) for each in value):
        return set(value)
    raise ValueError(
        f"“{field.label}” must be {FIELD_KINDS[field.kind]}, but someone has a value of type "
        f"{type(value).__name__}."
    )


def _is_nan(value: Any) -> bool:
    return isinstance(value, float | np.floating | Decimal) and math.isnan(value)


@dataclass(frozen=True)
class Coding:
    # Its options are the common categories alone, in the order of their codes.
    field: Field
    common: tuple[str, ...] = ()
    # Rounded quantiles of a number. Values are brought within the first and the last.
    points: tuple[float, ...] = ()
    # Where a number's groups begin and its curve may bend.
    cuts: tuple[float, ...] = ()
    # Above this size a skewed number counts by its logarithm. It is 0 for any other number.
    unit: float = 0.0
    # The agency no longer fills it in, so a gap says nothing and counts as average. Not stored.
    retired: bool = False
    # Groups and terms go by numbers, for a reader who may not see values. Not stored.
    hides_values: bool = False

    @classmethod
    def learn(cls, field: Field, people: Sequence[Person]) -> Self:
        found = list(zip(families(people).tolist(), recorded(field, people), strict=True))
        known = [(family, value) for family, value in found if value is not None]
        common = [_GAP] * (_is_common(f for f, v in found if v is None) and _is_common(dict(known)))
        if field.kind == NUMBER:
            return cls(replace(field, options={}), tuple(common))._with_scale(known)
        held = Counter(each for _, each in {(f, each) for f, value in known for each in value})
        ranked = sorted(held, key=lambda each: (-held[each], each))[:_MOST_CATEGORIES]
        kept = {each for each in ranked if held[each] >= LEAST_FAMILIES}
        common += [_OTHER] * _is_common(f for f, value in known if value - kept)
        options = {each: field.options.get(each, each) for each in sorted(kept)}
        coding = cls(replace(field, options=options), tuple(common))
        if field.kind != CHOICES:
            return coding
        # An option that nearly everyone has would single out the few who lack it.
        return coding._without_near_universal(known)

    def _without_near_universal(self, known: list[tuple[int, set[str]]]) -> Self:
        options = {
            each: label
            for each, label in self.field.options.items()
            if _is_common(family for family, value in known if each not in value)
        }
        has_other = [(family, bool(value - options.keys())) for family, value in known]
        divides = all(_is_common(f for f, has in has_other if has == side) for side in (0, 1))
        common = [each for each in self.common if each != _OTHER] + [_OTHER] * divides
        return replace(self, field=replace(self.field, options=options), common=tuple(common))

    def _with_scale(self, known: list[tuple[int, float]]) -> Self:
        if not (ends := _ends(known)):
            return self
        low, high = ends
        rest = [(family, value) for family, value in known if value]
        zeros = [family for family, value in known if not value]
        # Having none, as of past earnings, is often unlike having a little.
        spike = _is_common(zeros) and len({v for _, v in rest}) > _QUANTILES and low < high
        inner = _ends(rest) if spike else None
        values = np.clip([value for _, value in (rest if inner else known)], *(inner or ends))
        quantiles = np.quantile(values, np.linspace(0, 1, _QUANTILES + 1), method="nearest")
        rounded = [min(high, max(low, _rounded(q, high - low))) for q in quantiles.tolist()]
        points = sorted({low, high, *rounded})
        quartiles = rounded[: -1 : _QUANTILES // 4][not inner :]
        cuts = sorted({max(cut, points[1]) for cut in quartiles}) if low < high else []
        unit = min((abs(point) for point in points if point), default=1.0)
        skewed = _skew(values) > max(_SKEWED, _skew(np.arcsinh(values / unit)))
        common = self.common + (_ZERO,) * bool(inner)
        return replace(
            self, common=common, points=tuple(points), cuts=tuple(cuts), unit=unit * skewed
        )

    def values(self, people: Sequence[Person]) -> Values:
        """One array for each of `features`, in their order."""
        found, codes = (
            recorded(self.field, people),
            {c: n for n, c in enumerate(self.field.options)},
        )

        def coded(code: Callable[[Any], Any]) -> Floats:
            return np.array([None if each is None else code(each) for each in found], dtype=float)

        if self.field.kind == NUMBER:
            low, high = (self.points[0], self.points[-1]) if self.points else (0, 0)
            columns = [coded(float).clip(low, high)]
        elif self.field.kind == CHOICES:
            columns = [coded(lambda value, each=each: each in value) for each in codes]  # type: ignore[misc]
            columns += [coded(lambda value: bool(value - codes.keys()))] * (_OTHER in self.common)
            columns = columns or [coded(lambda value: 0)]
        else:
            # A rare answer to a yes-or-no question could be named by elimination.
            other = None if self.field.kind == YES_NO else len(codes)
            columns = [coded(lambda value: codes.get(min(value), other))]
        return {f.key: column for f, column in zip(self.features(), columns, strict=True)}

    def features(self) -> list[Feature]:
        """One feature, or for several choices one for each option."""
        kind = self.field.kind
        build = self._number if kind == NUMBER else self._options if kind == CHOICES else self._one
        first, *rest = build()
        if _GAP in self.common:
            gap = Term(first.key, f"{self.field.label}: not recorded", role=FIELD_GAP, of_gaps=True)
            if self.retired:
                gap = replace(gap, transform=np.zeros_like, of_gaps=False)
            first = replace(first, terms={**first.terms, f"{_GAP}:{first.key}": gap})
        return [first, *rest]

    def _number(self) -> list[Feature]:
        label, unit = self.field.label, self.unit

        def scaled(value: Any) -> Any:
            return np.arcsinh(value / unit) if unit else value

        def past(cut: float) -> Callable[[Any], Any]:
            return lambda value: (scaled(value) - scaled(cut)).clip(0)

        terms = {"size": Term("", f"{label} (logarithm)" if unit else label, scaled, FIELD)}
        if _ZERO in self.common:
            terms[_ZERO] = Term("", f"{label}: 0", equals(0), FIELD)
        if unit:
            terms["plain"] = Term("", label, role=FIELD_BEND)
        for index, cut in enumerate(self.cuts):
            terms[f"past{index}"] = Term("", f"{label} past {_text(cut)}", past(cut), FIELD_BEND)
        texts = list(map(_text, self.cuts))
        spans = [f"is from {start} to under {end}" for start, end in pairwise(texts)]
        spans = [f"is under {texts[0]}", *spans, f"is {texts[-1]} or more"] if texts else []
        groups = dict(zip((-math.inf, *self.cuts), spans or ["is recorded"], strict=True))
        return [self._feature(groups, terms if self.cuts else {})]

    def _one(self) -> list[Feature]:
        label, names = self.field.label, list(self.field.options.values())
        said = [f"is “{name}”" for name in names] + ["is something less common"]
        names += ["something less common"] * (_OTHER in self.common)
        terms = {
            f"is{code}": Term("", f"{label}: {name}", equals(code), FIELD)
            for code, name in enumerate(names)
            # A single category compares with nothing, and "no" says only what "yes" does.
            if len(names) > 1 and (code or self.field.kind != YES_NO)
        }
        return [self._feature(dict(enumerate(said)), terms)]

    def _options(self) -> list[Feature]:
        names = [f"“{name}”" for name in self.field.options.values()]
        names += ["something less common"] * (_OTHER in self.common)
        return [
            self._feature(
                {0: f"does not include {name}", 1: f"includes {name}"},
                {"has": Term("", f"{self.field.label}: {name.strip('“”')}", role=FIELD)},
                option=index,
            )
            for index, name in enumerate(names)
        ] or [self._feature({0: "is recorded"}, {})]

    def _feature(
        self, groups: dict[float, str], terms: dict[str, Term], option: int | None = None
    ) -> Feature:
        prefix = "field" if option is None else f"option{option}"
        key, label = f"{prefix}:{self.field.key}", self.field.label
        who = "people in cases" if self.field.of_case else "people"
        if self.hides_values:
            numbered = enumerate(groups, 1 + len(groups) * (option or 0))
            groups = {least: f"is in group {n}" for n, least in numbered}
            terms = {name: replace(t, label=f"{label} (value hidden)") for name, t in terms.items()}
        return Feature(
            key,
            label,
            {least: f"{who} whose “{label}” {said}" for least, said in groups.items()},
            {f"{name}:{key}": replace(term, feature=key) for name, term in terms.items()},
            own=self.field.key,
            points=self.points,
        )

    def to_dict(self) -> dict[str, Any]:
        field = self.field
        return vars(field) | {
            # A database may hand a mapping's keys back in any order.
            "options": list(field.options),
            "option_labels": list(field.options.values()),
            "common": list(self.common),
            "points": list(self.points),
            "cuts": list(self.cuts),
            "unit": self.unit,
        }

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        keys, labels = stored.texts(data, "options"), stored.texts(data, "option_labels")
        if not len(set(keys)) == len(keys) == len(labels):
            raise ValueError("a field's options do not match their labels")
        options = dict(zip(keys, labels, strict=True))
        field = Field(data["key"], data["label"], data["kind"], data["of_case"] is True, options)
        points, cuts = (tuple(stored.numbers(data, n, None).tolist()) for n in ("points", "cuts"))
        unit = float(stored.numbers(data, "unit"))
        if unit < 0 or any(a >= b for each in (points, cuts) for a, b in pairwise(each)):
            raise ValueError(f"the scale of '{field.key}' is out of order")
        return cls(field, stored.texts(data, "common"), points, cuts, unit)


def _is_common(family_numbers: Iterable[int]) -> bool:
    return len(set(family_numbers)) >= LEAST_FAMILIES


def _ends(known: list[tuple[int, float]]) -> tuple[float, float] | None:
    """Round numbers that many families reach or pass, so that no extreme value is kept."""
    rising = sorted(known, key=lambda pair: pair[1])
    # The last value that a mapping is given for a family is the one that stays.
    highest, lowest = sorted(dict(rising).values()), sorted(dict(rising[::-1]).values())
    beyond = max(LEAST_FAMILIES, round(_TAIL * len(highest)))
    if len(highest) < 2 * beyond:
        return None
    low, high = lowest[beyond - 1], highest[-beyond]
    if low >= high:
        return None
    return _rounded(low, high - low, ROUND_CEILING), _rounded(high, high - low, ROUND_FLOOR)


def _rounded(value: float, spread: float, how: str = ROUND_HALF_EVEN) -> float:
    """Keep two digits, or more where values lie close together, as years do."""
    digit = Decimal(repr(min(abs(value), spread) or spread)).adjusted() - 1
    return float(Decimal(repr(value)).quantize(Decimal(1).scaleb(digit), how))


def _skew(values: Floats) -> float:
    spread = float(values.std())
    return abs(float((((values - values.mean()) / spread) ** 3).mean())) if spread else 0.0


def _text(number: float) -> str:
    return f"{number:,.15g}" if abs(number) >= 10_000 else f"{number:.15g}"
