"""Stand-ins for a mail server and for an email service's API, each on a free local port."""

import json
import threading
from contextlib import contextmanager
from email import message_from_bytes
from http.server import BaseHTTPRequestHandler
from socketserver import StreamRequestHandler, ThreadingTCPServer


class Server(ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, handler):
        super().__init__(("127.0.0.1", 0), handler)
        self.port = self.server_address[1]
        self.connections = 0
        self.received = []
        self.silent = False
        self.replies = {}  # By the start of an SMTP command, in place of the usual reply.
        self.status = 200  # The API's answer.
        self.closing = threading.Event()

    def verify_request(self, request, address):
        self.connections += 1
        return True


class Smtp(StreamRequestHandler):
    USUAL = {"EHLO": "250-mock\r\n250 AUTH PLAIN", "AUTH": "235 ok", "DATA": "354 go on"}

    def handle(self):
        if self.server.silent:
            self.server.closing.wait()
            return
        self.say("220 mock")
        for line in self.rfile:
            command = line.decode().upper()
            special = (r for start, r in self.server.replies.items() if command.startswith(start))
            reply = next(special, self.USUAL.get(command[:4], "250 ok"))
            self.say("221 bye" if command.startswith("QUIT") else reply)
            if reply.startswith("354"):
                lines = iter(self.rfile.readline, b".\r\n")
                self.server.received.append(message_from_bytes(b"".join(lines)))
                self.say("250 queued")

    def say(self, reply):
        self.wfile.write(reply.encode() + b"\r\n")


class Api(BaseHTTPRequestHandler):
    # This holds what each of the services answers to a message that it accepts.
    ACCEPTED = {
        "id": "1",
        "messageId": "1",
        "message": "Queued. Thank you.",
        "ErrorCode": 0,
        "Message": "OK",
        "MessageID": "1",
    }

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self.server.received.append((self.headers, body))
        answer = self.ACCEPTED if self.server.status == 200 else {"message": "private words"}
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def listening(handler):
    with Server(handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
