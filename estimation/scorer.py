"""A trained scorer: plain numbers that turn people into probabilities of employment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple, Self

import numpy as np

from estimation import stored
from estimation.catalogue import Catalogue
from estimation.design import Design
from estimation.errors import InvalidScorer
from estimation.features import MACRO, Floats, Values, families, feature_values
from estimation.field_coding import Coding
from estimation.fields import Field
from estimation.macro import Macro
from estimation.models import Model, model_from_dict, places_of, probability
from estimation.names import MODELS
from estimation.person import Person
from estimation.profile import Profile
from estimation.wording import Wording

FORMAT = "annie-scorer"
# Version 2 adds fields and wording. A scorer with neither is written as version 1, which an older
# Annie reads. It refuses any other, and so cannot take another outcome for employment.
VERSIONS = (1, 2)
_SETTINGS = {"lasso": ("strength",), "trees": ("depth", "rate", "trees")}


class Estimate(NamedTuple):
    """Scores with their intervals, as three arrays of one shape.

    Attributes
    ----------
    value
        The scores.
    low
        The lower ends, which are never above the scores.
    high
        The upper ends, which are never below the scores.
    """

    value: Floats
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False, repr=False)
class Scorer:
    """Predicts employment for any person at any affiliate. `train` or `from_dict` makes one.

    Affiliates are opaque keys, and one that it has never seen is scored too. Anyone not of working
    age scores zero.

    Attributes
    ----------
    kind
        Its model, as a key of `MODELS`.
    macro
        The economic series that it uses.
    left_out
        The features that it was told not to learn from.
    tells_affiliates_apart
        Whether it tells affiliates apart better than chance.
    synthetic
        Whether it was trained on synthetic data.
    set_aside
        The affiliates that reported outcomes unevenly, and are scored as new ones are.
    """

    kind: str
    settings: Mapping[str, float]
    design: Design
    named: tuple[str, ...]
    model: Model
    profile: Profile
    macro: Macro = field(default_factory=dict)
    replicates: tuple[Model, ...] = ()
    left_out: tuple[str, ...] = ()
    tells_affiliates_apart: bool = False
    synthetic: bool = False
    set_aside: tuple[str, ...] = ()

    @property
    def affiliates(self) -> tuple[str, ...]:
        """The keys of the affiliates from whose outcomes it learned."""
        return tuple(self.profile.outcomes)

    @property
    def fields(self) -> tuple[Field, ...]:
        """The agency's own fields that it reads. Their `options` are the common choices alone."""
        return tuple(coding.field for coding in self.design.catalogue.codings)

    @property
    def outcome(self) -> str:
        """The wording of the outcome that it predicts, or "" for employment."""
        return self.design.catalogue.wording.outcome

    @property
    def language(self) -> str:
        """The host language, which `Person.english` stands for."""
        return self.design.catalogue.wording.language

    def probabilities(
        self, people: Sequence[Person], affiliates: Sequence[str], *, macro: Macro | None = None
    ) -> Floats:
        """Predict each person's probability of employment at each affiliate.

        Parameters
        ----------
        people
            The people to score.
        affiliates
            The affiliates' keys.
        macro
            Newer months of the economic series that it was trained with.

        Returns
        -------
        Floats
            An array of people × affiliates.
        """
        return self._predict([self.model], people, affiliates, macro)[0]

    def bootstrapped(
        self, people: Sequence[Person], affiliates: Sequence[str], *, macro: Macro | None = None
    ) -> Floats:
        """Predict with each bootstrap replicate, to show how much the scores could have differed.

        Parameters
        ----------
        people
            The people to score.
        affiliates
            The affiliates' keys.
        macro
            Newer months of the economic series that it was trained with.

        Returns
        -------
        Floats
            An array of replicates × people × affiliates, which is empty if there are no replicates.
        """
        return self._predict(self.replicates, people, affiliates, macro)

    def estimate(
        self,
        people: Sequence[Person],
        affiliates: Sequence[str],
        *,
        by_case: bool = False,
        level: float = 0.9,
        macro: Macro | None = None,
    ) -> Estimate:
        """Predict scores with bootstrap intervals.

        Parameters
        ----------
        people
            The people to score.
        affiliates
            The affiliates' keys.
        by_case
            Whether each row is a case's expected number employed, in order of first appearance.
        level
            The intervals' nominal coverage.
        macro
            Newer months of the economic series that it was trained with.

        Returns
        -------
        Estimate
            Arrays of people, or cases, × affiliates.

        Raises
        ------
        ValueError
            If the scorer has no replicates.
        """
        if not self.replicates:
            raise ValueError("This scorer was trained without replicates, so it has no intervals.")
        found = self._predict([self.model, *self.replicates], people, affiliates, macro)
        if by_case:
            totals = np.zeros((len(found), len({p.case for p in people}), len(affiliates)))
            np.add.at(totals.swapaxes(0, 1), families(people), found.swapaxes(0, 1))
            found = totals
        # Weibull's positions keep the stated coverage when replicates are few.
        low, high = np.quantile(found[1:], [0.5 - level / 2, 0.5 + level / 2], 0, method="weibull")
        return Estimate(found[0], np.minimum(low, found[0]), np.maximum(high, found[0]))

    def values(self, people: Sequence[Person], macro: Macro | None = None) -> Values:
        newer = macro or {}
        series = {name: {**known, **newer.get(name, {})} for name, known in self.macro.items()}
        return feature_values(people, series, self.design.catalogue)

    def _predict(
        self,
        models: Sequence[Model],
        people: Sequence[Person],
        affiliates: Sequence[str],
        macro: Macro | None,
    ) -> Floats:
        rows = [row for row, person in enumerate(people) if person.working_age]
        matrix = self.design.matrix(self.values([people[row] for row in rows], macro))
        places = places_of(affiliates, self.named)
        found = np.zeros((len(models), len(people), len(affiliates)))
        for index, model in enumerate(models):
            found[index, rows] = probability(model.log_odds(matrix)[:, places])
        return found

    def to_dict(self) -> dict[str, Any]:
        """Convert the scorer for storage.

        Returns
        -------
        dict[str, Any]
            Plain JSON, from which `from_dict` gives the very same scores.
        """
        catalogue = self.design.catalogue
        added = catalogue.wording.entry()
        if catalogue.codings:
            added["fields"] = [coding.to_dict() for coding in catalogue.codings]
        return {
            "format": FORMAT,
            "version": 2 if added else 1,
            **added,
            "kind": self.kind,
            "settings": dict(self.settings),
            "synthetic": self.synthetic,
            "tells_affiliates_apart": self.tells_affiliates_apart,
            "left_out": list(self.left_out),
            "named": list(self.named),
            "design": self.design.to_dict(),
            "macro": {
                name: {day.isoformat(): value for day, value in series.items()}
                for name, series in self.macro.items()
            },
            "profile": self.profile.to_dict(),
            "model": self.model.to_dict(),
            "replicates": [model.to_dict() for model in self.replicates],
        } | ({"set_aside": list(self.set_aside)} if self.set_aside else {})

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Read a stored scorer.

        Parameters
        ----------
        data
            What `to_dict` returned.

        Returns
        -------
        Self
            The scorer.

        Raises
        ------
        InvalidScorer
            If the data is not a scorer, is in another version, or has a part that is missing or
            does not fit the others.
        """
        if not isinstance(data, Mapping) or data.get("format") != FORMAT:
            raise InvalidScorer("This is not an Annie scorer.")
        if data.get("version") not in VERSIONS:
            raise InvalidScorer(
                f"This scorer is in format version {data.get('version')}, and this Annie reads "
                f"versions up to {VERSIONS[-1]}. Upgrade Annie, or train the scorer again."
            )
        try:
            return cls._read(data)
        except KeyError as error:
            raise InvalidScorer(f"This scorer is damaged: {error} is missing or unknown.") from None
        except ValueError as error:
            raise InvalidScorer(f"This scorer is damaged: {str(error).rstrip('.')}.") from None
        except (TypeError, AttributeError, IndexError):
            raise InvalidScorer("This scorer is damaged: a part has the wrong form.") from None

    @classmethod
    def _read(cls, data: Mapping[str, Any]) -> Self:
        catalogue = Catalogue(
            tuple(map(Coding.from_dict, data.get("fields", ()))), Wording.of(data)
        )
        kind, design = data["kind"], Design.from_dict(data["design"], catalogue)
        if kind not in MODELS:
            raise KeyError(kind)
        named = stored.texts(data, "named")
        shape = (len(design.columns), len(named) + 1)
        macro = {
            name: {date.fromisoformat(day): float(stored.numbers(series, day)) for day in series}
            for name, series in data["macro"].items()
        }
        for feature in design.features:
            if feature.startswith(MACRO) and feature.removeprefix(MACRO) not in macro:
                raise KeyError(feature)
        for name in _SETTINGS.get(kind, ()):
            if stored.numbers(data["settings"], name) <= 0:
                raise ValueError(f"'{name}' is not positive")
        return cls(
            kind=kind,
            settings={name: data["settings"][name] for name in _SETTINGS.get(kind, ())},
            design=design,
            named=named,
            model=model_from_dict(data["model"], *shape),
            profile=Profile.from_dict(data["profile"], catalogue),
            macro=macro,
            replicates=tuple(model_from_dict(each, *shape) for each in data["replicates"]),
            left_out=stored.texts(data, "left_out"),
            tells_affiliates_apart=data["tells_affiliates_apart"] is True,
            synthetic=data["synthetic"] is True,
            set_aside=stored.texts(data, "set_aside") if "set_aside" in data else (),
        )
