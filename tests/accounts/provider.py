"""A small OpenID Connect provider on loopback, which signs in whoever `claims` describes."""

import base64
import hashlib
import json
import secrets
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt

CLIENT_ID, SECRET = "annie", "the client's secret, of at least 32 bytes"


class Provider(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.claims, self.challenges, self.broken = {}, {}, False
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.shutdown()
        self.server_close()

    def approve(self, authorization_url):
        """Where the provider sends the browser once its user has agreed."""
        assert authorization_url.startswith(f"{self.url}/authorize?")
        asked, code = dict(parse_qsl(urlsplit(authorization_url).query)), secrets.token_hex()
        self.challenges[code] = asked["code_challenge"]
        return f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = self.server.url
        if self.path == "/userinfo":
            return self._answer(self.server.claims)
        if self.path.startswith("/authorize?"):
            return self._answer({}, 302, Location=self.server.approve(url + self.path))
        configuration = {
            "issuer": url,
            "authorization_endpoint": f"{url}/authorize",
            "token_endpoint": f"{url}/token",
            "userinfo_endpoint": f"{url}/userinfo",
            "jwks_uri": f"{url}/keys",
        }
        return self._answer(configuration, 503 if self.server.broken else 200)

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        proof = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest())
        challenge = self.server.challenges.pop(form["code"], None)
        if form["client_secret"] != SECRET or proof.decode().rstrip("=") != challenge:
            return self._answer({"error": "invalid_grant"}, 400)
        claims = {"iss": self.server.url, "aud": CLIENT_ID, "exp": time.time() + 3600}
        identity = jwt.encode(claims | self.server.claims, SECRET)
        return self._answer({"access_token": "token", "id_token": identity})

    def _answer(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *arguments):
        pass
