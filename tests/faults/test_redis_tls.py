"""A Redis of the test's own, whose certificate names 127.0.0.1 and is signed by nobody else."""

import subprocess
import sys

import pytest

from tests.faults.own_redis import OwnRedis
from tests.processes import environment, free_port
from tests.support import program

pytestmark = pytest.mark.slow

CONNECT = """
import django
django.setup()
from annie.jobs.broker import app
app.connection_for_write().ensure_connection(max_retries=0)
"""


@pytest.fixture(scope="module")
def connect(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("redis"), free_port()
    certificate = (
        "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out ca.pem -days 2 "
        "-subj /CN=synthetic -addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(
        [program("openssl"), *certificate.split()], cwd=folder, check=True, capture_output=True
    )
    broker = OwnRedis(folder)
    broker.start(
        *("--tls-port", str(port), "--tls-auth-clients", "no"),
        *("--tls-cert-file", "ca.pem", "--tls-key-file", "key.pem"),
    )

    def connect_(host, query):
        env = environment(folder / "data", CELERY_BROKER_URL=f"rediss://{host}:{port}/0{query}")
        command = [sys.executable, "-c", CONNECT]
        return subprocess.run(command, env=env, cwd=folder, capture_output=True, text=True)

    yield connect_
    broker.kill()


@pytest.mark.parametrize(
    ("host", "query", "cause"),
    [
        ("127.0.0.1", "", "certificate verify failed: self"),
        ("127.0.0.1", "?ssl_check_hostname=false", "certificate verify failed: self"),
        ("localhost", "?ssl_ca_certs=ca.pem", "Hostname mismatch"),
        ("127.0.0.1", "?ssl_cert_reqs=no", "CELERY_BROKER_URL: ssl_cert_reqs must be"),
    ],
)
def test_a_server_that_cannot_prove_its_name_is_refused(connect, host, query, cause):
    result = connect(host, query)
    assert result.returncode == 1
    assert cause in result.stderr


@pytest.mark.parametrize(
    ("host", "query"),
    [("127.0.0.1", "?ssl_ca_certs=ca.pem"), ("localhost", "?ssl_cert_reqs=none")],
)
def test_the_operator_can_name_an_authority_or_opt_out(connect, host, query):
    result = connect(host, query)
    assert (result.returncode, result.stderr) == (0, "")
