"""The paper's gradient-boosted trees: fitted by scikit-learn, then copied out as numbers."""

from typing import Any

import numpy as np

from estimation.catalogue import FIELD, FIELD_GAP
from estimation.features import Floats, feature_label
from estimation.learning.sample import Sample
from estimation.models import Trees


class BoostedFit:
    def __init__(self, sample: Sample, depth: int, rate: float, trees: int) -> None:
        # It takes seconds to load, which a training without trees need not wait for.
        from sklearn.ensemble import GradientBoostingClassifier

        self.sample, self.depth, self.rate = sample, depth, rate
        self.columns = sample.design.having("main", "rank", "macro", FIELD, FIELD_GAP)
        self.estimator = GradientBoostingClassifier(
            n_estimators=trees,
            learning_rate=rate,
            max_depth=depth,
            min_samples_leaf=10,
            max_features=0.3,
            random_state=0,
        ).fit(self.inputs(sample), sample.employed)

    def inputs(self, sample: Sample) -> Floats:
        return np.hstack([np.eye(sample.places)[sample.place], sample.matrix[:, self.columns]])

    def by_stage(self, sample: Sample) -> Floats:
        """Trees × people: the predictions after the first tree, the second, and so on."""
        stages = self.estimator.staged_predict_proba(self.inputs(sample))
        return np.array([stage[:, 1] for stage in stages])

    @property
    def model(self) -> Trees:
        places = self.sample.places
        padded = [self._padded(stage[0].tree_) for stage in self.estimator.estimators_]
        splits, thresholds, leaves = (np.array(part) for part in zip(*padded, strict=True))
        position = np.append(np.arange(places), places + self.columns)
        share = self.sample.employed.mean()
        base = float(np.log(share / (1 - share)))
        leaves = (leaves * self.rate).round(5)
        return Trees(base, places, position[splits], thresholds.round(6), leaves)

    def importances(self) -> dict[str, float]:
        """The paper's Table 3: each feature's share of the fall in impurity."""
        design = self.sample.design
        labels = ["Affiliate"] * self.sample.places
        labels += [feature_label(design.feature(index), design.catalogue) for index in self.columns]
        shares = dict.fromkeys(labels, 0.0)
        for label, share in zip(labels, self.estimator.feature_importances_, strict=True):
            shares[label] += float(np.nan_to_num(share))
        return shares

    def _padded(self, tree: Any) -> tuple[list[int], list[float], Floats]:
        """A leaf above the last level is repeated on both sides of a split that decides nothing."""
        left, right = tree.children_left, tree.children_right
        splits, thresholds, level = [], [], [0]
        for _ in range(self.depth):
            below = []
            for node in level:
                is_leaf = left[node] < 0
                splits.append(0 if is_leaf else tree.feature[node])
                thresholds.append(0.0 if is_leaf else tree.threshold[node])
                below += [node, node] if is_leaf else [left[node], right[node]]
            level = below
        return splits, thresholds, tree.value[level, 0, 0]
