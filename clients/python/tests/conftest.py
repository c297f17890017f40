import os
import signal
import subprocess

import pytest

from splitroute import Client
from splitroute._program import find_program

TOKEN = "s3cret"


class Server:
    """A real server on loopback: the program that `solve` would run."""

    def __init__(self, folder):
        self.folder = folder
        self.address = "127.0.0.1:0"
        (folder / "tokens").write_text(f"tester {TOKEN}\n")

    def start(self):
        """Start on the same port and data as before."""
        command = [find_program(), "serve", "--listen", self.address]
        command += ["--data", self.folder / "data", "--tokens", self.folder / "tokens"]
        env = {"PATH": os.environ["PATH"]}  # none of the user's settings
        self.process = subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().split()[-1]

    def stop(self, how=signal.SIGKILL):
        self.process.send_signal(how)
        self.process.wait()
        self.process.stdout.close()

    def client(self, **options):
        return Client(self.address, token=TOKEN, **options)


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path)
    server.start()
    yield server
    server.stop()


@pytest.fixture
def client(server):
    with server.client() as client:
        yield client
