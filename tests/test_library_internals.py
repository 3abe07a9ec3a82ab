"""What Annie relies on in its libraries beyond their documented interfaces.

If one of these fails after an upgrade, mend the module that its docstring names.
"""

import io
import sqlite3
from contextlib import closing
from datetime import date
from importlib.resources import files
from zipfile import ZipFile

import highspy
import numpy as np
import pulp
import pytest
import xlsxwriter
from allauth.account.adapter import DefaultAccountAdapter
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.utils import ConnectionHandler
from django.template import Context, Engine
from django.template.defaulttags import CsrfTokenNode
from django.test.utils import CaptureQueriesContext
from kombu import Connection
from python_calamine import CalamineWorkbook
from rest_framework.utils import json
from sklearn.ensemble import GradientBoostingClassifier
from waitress import create_server

from annie.demo.clock import simulated_clock
from annie.jobs import broker
from annie.jobs.models import Job
from annie.tenancy.models import Membership, User


def test_allauth_asks_a_private_method_for_the_throttles_key(db, rf):
    """annie.accounts.adapter overrides it, to leave the Host header out of the key."""
    asked = []

    class Adapter(DefaultAccountAdapter):
        def _get_login_attempts_cache_key(self, request, **credentials):
            asked.append(credentials["email"])
            return "key"

    Adapter().pre_authenticate(rf.post("/"), email="a@synthetic.example")
    assert asked == ["a@synthetic.example"]


def test_django_holds_assigned_related_rows_in_fields_cache():
    """annie.tenancy.models looks there for rows of another agency."""
    user = User(pk=1)
    assert list(Membership(user=user)._state.fields_cache.values()) == [user]


def test_a_django_manager_holds_its_database_in_db():
    """annie.tenancy.scope passes it on to its queryset."""
    assert (Job.objects._db, Job.objects.db_manager("other")._db) == (None, "other")


def test_django_dates_new_rows_through_timezone_now():
    """annie.demo.clock replaces that function while it makes the demo's past."""
    with simulated_clock() as clock:
        clock.go_to(date(2020, 1, 15))
        created_at = Job._meta.get_field("created_at").pre_save(Job(), add=True)
    assert created_at.date() == date(2020, 1, 15)


def test_djangos_csrf_node_renders_what_its_tag_does():
    """annie.accounts.templatetags.unsent_forms replaces the tag, and renders the node."""
    context = Context({"csrf_token": "token"})
    tag = Engine().from_string("{% csrf_token %}").render(context)
    assert 'value="token"' in tag
    assert CsrfTokenNode().render(context) == tag


def test_django_reads_sqlites_transaction_mode_at_each_begin(db):
    """annie.operations.backup.create changes it, to read without taking the write lock."""
    options = {"transaction_mode": "IMMEDIATE"}
    settings = {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:", "OPTIONS": options}
    database = ConnectionHandler({"default": settings})["default"]
    with CaptureQueriesContext(database) as queries, closing(database.connection):
        assert database.transaction_mode == "IMMEDIATE"
        database.transaction_mode = "DEFERRED"
        database.set_autocommit(False, force_begin_transaction_with_broken_autocommit=True)
    assert [query["sql"] for query in queries] == ["BEGIN DEFERRED"]


def test_djangos_migration_graph_gives_the_models_of_a_past_release(db):
    """annie.operations.backup and annie.operations.migrating read the graph and these options."""
    executor = MigrationExecutor(connection)
    loader, first = executor.loader, ("operations", "0001_initial")
    assert first in loader.applied_migrations.keys() & loader.disk_migrations.keys()
    assert executor.migration_plan(loader.graph.leaf_nodes()) == []
    state = loader.graph.make_state([first], real_apps=loader.unmigrated_apps)
    options = state.apps.get_model("operations.KeyPrint")._meta
    assert [field.attname for field in options.local_concrete_fields] == ["id", "name", "digest"]
    assert (options.auto_field.column, options.auto_created) == ("id", False)


def test_rest_frameworks_json_refuses_nan():
    """annie.api.framework.parsers counts on that."""
    with pytest.raises(ValueError, match="NaN"):
        json.loads("NaN")


def test_kombu_keeps_delivered_messages_in_a_table_that_we_know(tmp_path):
    """annie.jobs.broker deletes them in SQL, and annie.operations.health closes the session."""
    path = tmp_path / "broker.sqlite3"
    with Connection(f"sqla+sqlite:///{path}") as link, link.SimpleQueue("queue") as queue:
        queue.put("delivered")
        queue.put("waiting")
        queue.get_nowait().ack()
        assert link.transport.driver_type == "sql"
        link.default_channel.session.close()
    with closing(sqlite3.connect(path)) as database:
        rows = database.execute("SELECT visible FROM kombu_message ORDER BY id").fetchall()
    assert rows == [(0,), (1,)]


def test_celery_reads_the_embedded_broker_through_our_transport(settings, tmp_path, monkeypatch):
    """annie.jobs.broker sets that up. Otherwise a job would wait up to a second to start."""
    settings.CELERY_BROKER_URL = f"sqla+sqlite:///{tmp_path / 'broker.sqlite3'}"
    for name in ("broker_read_url", "broker_transport", "embedded_polling_seconds"):
        monkeypatch.setitem(broker.app.conf.changes, name, None)
    broker.poll_quickly(0.25)
    waits = []

    def sleep(seconds):
        waits.append(seconds)
        raise InterruptedError

    monkeypatch.setattr("kombu.transport.virtual.base.sleep", sleep)
    with broker.app.connection_for_read() as link, pytest.raises(InterruptedError):
        link.drain_events(timeout=5)
    assert waits == [0.25]


def test_waitress_tells_the_port_that_it_took():
    """annie.server prints it after `--port 0`."""
    server = create_server(lambda environ, start_response: [], host="127.0.0.1", port=0)
    try:
        assert int(server.effective_port) == server.socket.getsockname()[1]
    finally:
        server.task_dispatcher.shutdown()
        server.close()


def test_lucide_ships_its_icons_in_one_archive():
    """annie.ui.icons reads the archive, and replaces each icon's opening tag."""
    with ZipFile(io.BytesIO((files("lucide") / "lucide.zip").read_bytes())) as archive:
        opening, _, shapes = archive.read("check.svg").decode().partition(">")
    assert opening.startswith("<svg")
    assert 'viewBox="0 0 24 24"' in opening
    assert shapes.strip().startswith("<path")


def test_pulp_loads_a_model_into_our_highs_negated_and_numbers_its_variables():
    """matching.solver.plain runs HiGHS itself, because PuLP calls a time-out optimal."""
    model = pulp.LpProblem("test", pulp.LpMaximize)
    a, b = (model.add_variable(name, cat=pulp.LpBinary) for name in "ab")
    model += 2 * a + 3 * b
    model += a + b <= 1
    highs = model.solverModel = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    pulp.HiGHS().buildSolverModel(model)
    costs = highs.getLp().col_cost_
    assert (costs[a.index], costs[b.index]) == (-2, -3)


def test_calamine_iterates_from_the_first_row_but_the_first_used_column():
    """annie.files.tables.workbook works out each cell's address from that."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        workbook.add_worksheet("Sheet").write("C2", "value")
    file.seek(0)
    sheet = CalamineWorkbook.from_filelike(file).get_sheet_by_name("Sheet")
    assert (sheet.start, list(sheet.iter_rows())) == ((1, 2), [[""], ["value"]])


def test_scikit_learns_boosted_leaves_add_to_the_base_rates_log_odds():
    """estimation.learning.boosting copies the trees into a scorer that needs no scikit-learn."""
    inputs, outcomes = np.array([[0], [0], [0], [1], [1]]), np.array([0, 0, 1, 1, 1])
    model = GradientBoostingClassifier(n_estimators=1, max_depth=1, learning_rate=0.5)
    tree = model.fit(inputs, outcomes).estimators_[0][0].tree_
    leaves = [tree.children_left[0], tree.children_right[0]]
    assert (tree.children_left[leaves] < 0).all()
    log_odds = np.log(3 / 2) + 0.5 * tree.value[leaves, 0, 0]
    assert log_odds == pytest.approx(model.decision_function([[0], [1]]))
