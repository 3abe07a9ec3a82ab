"""A Redis of a test's own, which it may kill."""

import subprocess

from tests.processes import free_port
from tests.support import program


class OwnRedis:
    def __init__(self, folder):
        self.port, self.folder = free_port(), folder
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self, *options):
        usual = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(
            [program("redis-server"), *usual, *options],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            text=True,
        )
        assert any("Ready to accept" in line for line in self.process.stdout)

    def kill(self):
        with self.process:
            self.process.kill()
