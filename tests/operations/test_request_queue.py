from concurrent import futures
from threading import Event

import pytest

from annie.operations.request_queue import RequestQueue

PATIENCE = 60  # only keeps a broken test from hanging


class Application:
    """Holds the request for "/slow" until told."""

    def __init__(self):
        self.began, self.release, self.ended = Event(), Event(), []

    def __call__(self, environ, start_response):
        if environ["PATH_INFO"] == "/slow":
            self.began.set()
            self.release.wait(PATIENCE)
        if environ["PATH_INFO"] == "/broken":
            raise OSError
        self.ended.append(environ["PATH_INFO"])
        return [b""]


@pytest.mark.parametrize(
    ("limit", "wait", "order"),
    [(PATIENCE, 0.2, ["/slow", "/quick"]), (0.01, PATIENCE, ["/quick", "/slow"])],
    ids=["within the limit", "beyond it"],
)
def test_a_request_holds_up_others_only_until_its_time_limit(limit, wait, order):
    application = Application()
    queue = RequestQueue(application, limit)
    with futures.ThreadPoolExecutor() as pool:
        pool.submit(queue, {"PATH_INFO": "/slow"}, None)
        application.began.wait(PATIENCE)
        futures.wait([pool.submit(queue, {"PATH_INFO": "/quick"}, None)], timeout=wait)
        application.release.set()
    assert application.ended == order


def test_a_request_that_fails_lets_the_next_one_start():
    queue = RequestQueue(Application(), PATIENCE)
    with pytest.raises(OSError, match=r"^$"):
        queue({"PATH_INFO": "/broken"}, None)
    with futures.ThreadPoolExecutor() as pool:
        assert pool.submit(queue, {"PATH_INFO": "/"}, None).result(PATIENCE / 2) == [b""]
