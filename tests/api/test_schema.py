import copy

import pytest
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from annie.api.framework.schema import openapi
from tests.api.compatibility import breaking_changes
from tests.api.write_schema import promised, write

MOVE, CASES = "/api/v1/rounds/{round}/move/", "/api/v1/cases/"


@pytest.mark.slow
def test_the_api_keeps_every_promise_in_the_committed_schema():
    assert breaking_changes(promised(), openapi()) == []


@pytest.mark.slow
def test_the_committed_schema_is_up_to_date():
    up_to_date = promised() == openapi()
    assert up_to_date, "Run: python -m tests.api.write_schema"


@pytest.mark.slow
def test_the_schema_is_valid():
    validate_schema(openapi())


def test_nothing_in_the_schema_was_guessed():
    assert openapi()
    assert not GENERATOR_STATS


def shape(schema, name):
    return schema["components"]["schemas"][name]


def field(schema, path):
    name, _, key = path.partition(".")
    return shape(schema, name)["properties"][key]


def listing(schema):
    return schema["paths"][CASES]["get"]


def query(schema, name):
    return next(each for each in listing(schema)["parameters"] if each["name"] == name)


def edited(edit):
    schema = copy.deepcopy(openapi())
    edit(schema)
    return schema


BREAKING = {
    f"POST {MOVE} is gone": lambda s: s["paths"].pop(MOVE),
    "its operationId changed": lambda s: listing(s).update(operationId="cases"),
    "no longer answers 200": lambda s: listing(s)["responses"].pop("200"),
    "application/json is gone": lambda s: listing(s)["responses"]["200"]["content"].clear(),
    "query.status is gone": lambda s: listing(s)["parameters"].remove(query(s, "status")),
    "query.status is now required": lambda s: query(s, "status").update(required=True),
    "query.limit: its default changed": lambda s: query(s, "limit")["schema"].update(default=5),
    "query.limit: its maximum is": lambda s: query(s, "limit")["schema"].update(maximum=5),
    "query.status: a choice is gone": lambda s: query(s, "status")["schema"]["enum"].pop(),
    "seats[]: locked is gone": lambda s: shape(s, "Seat")["properties"].pop("locked"),
    "seats[]: size may now be missing": lambda s: shape(s, "Seat")["required"].remove("size"),
    "size: its type changed": lambda s: field(s, "Seat.size").update(type=["integer", "null"]),
    "run: gap is gone": lambda s: shape(s, "Run")["properties"].pop("gap"),
    "run.status: a choice is gone": lambda s: field(s, "Run.status")["enum"].pop(),
    "created_at: its format changed": lambda s: field(s, "Job.created_at").update(format="date"),
    "body.to: its type changed": lambda s: field(s, "MoveRequest.to").update(type="integer"),
    "body: why is now required": lambda s: shape(s, "MoveRequest")["required"].append("why"),
    "body.case: its minimum is": lambda s: field(s, "MoveRequest.case").update(minimum=2),
    "body.case: a choice is gone": lambda s: field(s, "MoveRequest.case").update(enum=[1]),
    "its pattern changed": lambda s: field(s, "NewCaseRequest.number").update(pattern="^A"),
    "now needs a body": lambda s: listing(s).update(requestBody={"required": True}),
}
HARMLESS = {
    "a new operation": lambda s: s["paths"].update({"/api/v1/new/": s["paths"][MOVE]}),
    "a new filter": lambda s: listing(s)["parameters"].append({**query(s, "free"), "name": "new"}),
    "a new field in an answer": lambda s: shape(s, "Seat")["properties"].update(new={}),
    "a new choice in an answer": lambda s: field(s, "Job.state")["enum"].append("paused"),
    "an answer that is never null": lambda s: field(s, "Seat.score").update(type="number"),
    "a field that becomes optional": lambda s: shape(s, "MoveRequest")["required"].pop(),
    "a higher limit": lambda s: query(s, "limit")["schema"].update(maximum=5000),
    "new words": lambda s: listing(s).update(summary="All cases"),
}


@pytest.mark.slow
@pytest.mark.parametrize("complaint", BREAKING)
def test_the_check_finds_a_breaking_change(complaint):
    found = breaking_changes(openapi(), edited(BREAKING[complaint]))
    assert any(complaint in each for each in found), found


@pytest.mark.slow
@pytest.mark.parametrize("name", HARMLESS)
def test_the_check_lets_the_api_grow(name):
    grown = edited(HARMLESS[name])
    assert grown != openapi()
    assert breaking_changes(openapi(), grown) == []


def test_a_breaking_change_is_never_written_over_the_promise(tmp_path):
    path, small = tmp_path / "openapi.yaml", {"paths": {"/a/": {"get": {"responses": {}}}}}
    write(small, path)
    with pytest.raises(SystemExit, match="GET /a/ is gone"):
        write({"paths": {}}, path)
    assert promised(path) == small
