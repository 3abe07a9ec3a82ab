import json

from django.test import Client

from annie.api.tokens.services import make_token


class Api:
    """A program that holds one token."""

    def __init__(self, actor, *, read_only=False, name="A test"):
        issued = make_token(actor=actor, name=name, days=1, read_only=read_only)
        self.token, self.secret = issued.token, issued.secret
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}"})

    def send(self, method, path, body=None, **more):
        content = "" if body is None else json.dumps(body, default=str)
        url = path if path.startswith(("/", "http")) else f"/api/v1/{path}"
        return self.client.generic(method, url, content, "application/json", **more)

    def get(self, path, **query):
        return _answer(self.send("GET", path, query_params=query))

    def all(self, path, **query):
        return self.get(path, **query)["results"]

    def post(self, path, **body):
        return _answer(self.send("POST", path, body))

    def put(self, path, **body):
        return _answer(self.send("PUT", path, body))

    def patch(self, path, **body):
        return _answer(self.send("PATCH", path, body))

    def error(self, method, path, **body):
        """The status and code of a request that must fail."""
        response = self.send(method, path, body or None)
        return response.status_code, response.json().get("code")


def places(board):
    return {seat["number"]: seat["affiliate"] for seat in board["seats"]}


def _answer(response):
    assert response.status_code < 300, response.text
    return response.json() if response.content else None
