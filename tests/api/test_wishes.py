def test_wishes_are_set_read_and_removed(team, officer):
    north, south = team.affiliate("North", 9), team.affiliate("South", 9, languages=["Dari"])
    path = f"cases/{team.family('A').pk}/wishes/"
    first = officer.get(path)
    assert first["wishes"] == []
    given = [{"affiliate": south.pk, "rank": 2}, {"affiliate": north.pk, "rank": 1}]
    saved = officer.put(path, revision=first["revision"], wishes=given)
    assert saved == officer.get(path)
    assert [
        (each["affiliate"], each["rank"], [obstacle["kind"] for obstacle in each["obstacles"]])
        for each in saved["wishes"]
    ] == [(north.pk, 1, []), (south.pk, 2, ["support"])]

    assert officer.error("PUT", path, revision=first["revision"], wishes=[]) == (409, "stale")
    assert officer.error("PUT", path, revision=saved["revision"], wishes=given * 2)[0] == 400
    assert officer.put(path, revision=saved["revision"], wishes=[])["wishes"] == []
