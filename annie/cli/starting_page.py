"""A page that says what the demo is preparing. It needs no Django, so it is up at once."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import ThreadingTCPServer

from annie.cli.output import CommandFailed

# The script asks again after a failure, since nothing listens while Annie takes over the port.
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Annie is starting</title>
<style>
  :root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }
  main { max-width: 30rem; margin: 20vh auto 0; padding: 0 1.5rem; }
  progress { width: 100%; }
</style>
<main>
  <h1>Annie is starting</h1>
  <p id="step" role="status">STEP</p>
  <progress aria-labelledby="step"></progress>
  <p>The demo makes its synthetic data only once. When it is ready, this page will ask you to
  sign in, and the window in which you started Annie will show the accounts and their password.</p>
</main>
<noscript><p>Reload this page in a few seconds.</p></noscript>
<script>
  async function look() {
    const answer = await fetch("/", { redirect: "manual" }).catch(() => null);
    if (answer && !answer.headers.has("Annie-Step")) return location.reload();
    if (answer) document.getElementById("step").textContent = answer.headers.get("Annie-Step");
    setTimeout(look, 300);
  }
  look();
</script>
"""


class StartingPage(ThreadingTCPServer):
    daemon_threads = True
    step = "Setting up the database."

    def server_bind(self) -> None:
        """Bind as the real server will, so that both find the same ports taken."""
        self.socket.close()
        self.socket = socket.create_server(self.server_address)

    @property
    def port(self) -> int:
        return int(self.socket.getsockname()[1])

    def say(self, step: str) -> None:
        self.step = step
        print(f"  {step}", flush=True)


class _Handler(BaseHTTPRequestHandler):
    server: StartingPage

    def do_GET(self) -> None:
        self.send_response(HTTPStatus.SERVICE_UNAVAILABLE)
        self.send_header("Content-Type", "text/html; charset=utf-8")
        self.send_header("Cache-Control", "no-store")
        self.send_header("Annie-Step", self.server.step)
        self.end_headers()
        self.wfile.write(_PAGE.replace("STEP", escape(self.server.step)).encode())

    def log_message(self, *_: object) -> None:
        """A line for each request would bury the accounts and the password."""


@contextmanager
def starting_page(host: str, port: int) -> Iterator[StartingPage]:
    """Answer every address with the page, and free the port at the end."""
    try:
        page = StartingPage((host, port), _Handler)
    except (OSError, OverflowError) as error:
        raise CommandFailed(
            f"Annie cannot listen on {host}, port {port}: {error}. Choose another with --port."
        ) from error
    with page:
        threading.Thread(target=page.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield page
        finally:
            page.shutdown()
