"""A real `gumcore serve`, and requests to it."""

import http.client
import json
import os
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit


@dataclass
class Server:
    url: str
    folder: Path

    @property
    def port(self):
        return urlsplit(self.url).port

    @property
    def token(self):
        return self.url.partition("token=")[2]

    def request(self, path, body=None, **headers):
        """A POST if it has a body. A header of None is left out."""
        usual = {"Authorization": f"token {self.token}", "Content-Type": "application/json"}
        headers = {name.replace("_", "-"): v for name, v in (usual | headers).items() if v}
        content = body if body is None or isinstance(body, bytes) else json.dumps(body)
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request("GET" if body is None else "POST", path, content, headers)
        return connection.getresponse()

    def ask(self, route, **body):
        """Of a run, the last line."""
        return json.loads(self.request(f"/internal/{route}", body).read().splitlines()[-1])


@contextmanager
def serving(folder, **environment):
    command = [
        sys.executable,
        "-m",
        "gumcore",
        "serve",
        "--no-browser",
        "--port",
        "0",
        "--json",
        ".",
    ]
    options = {"cwd": folder, "stdout": subprocess.PIPE, "env": os.environ | environment}
    with subprocess.Popen(command, **options) as process:
        try:
            printed = b"".join(process.stdout.readline() for _ in range(4))
            yield Server(json.loads(printed)["url"], folder)
        finally:
            process.kill()
