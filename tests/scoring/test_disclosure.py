from annie.scoring.disclosure import without_small_groups


def shown(**groups):
    """Each group is given as its people, and how many of them found work."""
    rows = [
        {"affiliate": name, "group": name, "people": people, "observed": round(found / people, 4)}
        for name, (people, found) in groups.items()
    ]
    people, employed = map(sum, zip(*groups.values(), strict=True))
    totals = {"people": people, "employed": employed}
    report = without_small_groups(
        {
            "data": {**totals, "held_out": totals},
            "affiliates": rows,
            "calibration_by": {"affiliate": rows},
            "models": [{"coefficients": [{"affiliate": key} for key in (None, *groups)]}],
        }
    )
    observed = [row["affiliate"] for row in report["affiliates"] if row["observed"] is not None]
    assert [row["group"] for row in report["calibration_by"]["affiliate"]] == observed
    listed = [row["affiliate"] for row in report["affiliates"]]
    assert [row["affiliate"] for row in report["models"][0]["coefficients"]] == [None, *listed]
    return "".join(listed), "".join(observed)


def test_large_mixed_groups_are_all_shown():
    assert shown(a=(50, 20), b=(10, 1)) == ("ab", "ab")


def test_a_lone_person_cannot_be_found_by_subtracting_from_the_total():
    assert shown(a=(50, 20), b=(20, 5), c=(1, 1)) == ("ab", "a")


def test_small_groups_that_hide_each_other_cost_no_large_one():
    assert shown(a=(50, 20), b=(6, 1), c=(6, 2)) == ("a", "a")


def test_a_group_with_one_outcome_would_give_away_each_members():
    assert shown(a=(50, 20), b=(20, 5), c=(15, 0)) == ("abc", "a")
