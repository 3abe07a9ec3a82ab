"""Writes to what stores no revision of its own."""

import pytest

STALE = (409, "stale")


@pytest.mark.parametrize(
    ("method", "path", "name", "more"),
    [
        ("PATCH", "services/{service}/", "age_to", {}),
        ("PUT", "forecasts/2030/", "people", {}),
        ("PUT", "retention/", "years", {"confirmation": "erase"}),
    ],
)
def test_the_second_of_two_writes_from_one_reading_is_refused(supervisor, method, path, name, more):
    path = path.format(service=supervisor.post("services/", name="Seats", rule="members")["id"])
    seen = {"revision": supervisor.get(path)["revision"], **more}
    first = supervisor.send(method, path, {**seen, name: 17}).json()
    assert supervisor.error(method, path, **seen, **{name: 18}) == STALE
    assert (supervisor.get(path), first[name]) == (first, 17)
    again = {**seen, "revision": first["revision"], name: 18}
    assert supervisor.send(method, path, again).json()[name] == 18


def test_a_change_to_one_year_or_service_leaves_another_fresh(officer):
    homes, cars = (officer.post("services/", name=name, rule="case") for name in ("Homes", "Cars"))
    officer.patch(f"services/{homes['id']}/", revision=1, retired=True)
    officer.put("forecasts/2030/", revision=1, people=40)
    assert officer.get(f"services/{cars['id']}/")["revision"] == 1
    assert officer.get("forecasts/2031/")["revision"] == 1


def test_a_rounds_limit_is_set_only_as_last_read_and_may_be_repeated(week, officer, supervisor):
    path = f"rounds/{week.round.pk}/affiliates/{week.north.pk}/limits/"
    raising = {"limits": [{"limit": 9, "seen_limit": 4}]}
    for _ in range(2):
        board = officer.send("POST", path, raising, headers={"Idempotency-Key": "1"}).json()
        assert board["loads"][0]["limit"] == 9
    assert supervisor.error("POST", path, limits=[{"limit": 2, "seen_limit": 4}]) == STALE
    board = supervisor.post(path, limits=[{"limit": None, "seen_limit": 9}])
    assert board["loads"][0]["limit"] == 4
