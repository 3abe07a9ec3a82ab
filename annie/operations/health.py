"""`/healthz`: 200 only when the database, the broker, the workers and disk space are all there."""

from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from annie.common.disk import disk_is_full
from annie.jobs import broker, heartbeats
from annie.jobs.kinds import Queue
from annie.operations.health_warnings import current_warnings

_TIMEOUT_SECONDS = 2


@login_not_required
@require_safe
@never_cache
def health(request: HttpRequest) -> JsonResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
        database, running = True, heartbeats.running()
        warnings = current_warnings()
    except Error:
        database, running = False, set()
        warnings = []
    checks = {
        "database": database,
        "broker": _broker_answers(),
        "worker": all(queue in running for queue in Queue),
        "scheduler": heartbeats.SCHEDULER in running,
        "disk": not disk_is_full(),
    }
    # A warning leaves the status alone, since restarting Annie would mend nothing.
    healthy = all(checks.values())
    queues = {queue.value: queue in running for queue in Queue}
    return JsonResponse(
        {"status": "ok" if healthy else "down", **checks, "queues": queues, "warnings": warnings},
        status=200 if healthy else 503,
    )


def _broker_answers() -> bool:
    try:
        with broker.app.connection_for_read(connect_timeout=_TIMEOUT_SECONDS) as broker_connection:
            if broker_connection.transport.driver_type == "redis":
                broker_connection.transport_options = {
                    **broker_connection.transport_options,
                    "socket_timeout": _TIMEOUT_SECONDS,
                    "socket_connect_timeout": _TIMEOUT_SECONDS,
                }
            broker_connection.ensure_connection(max_retries=0)
            if broker_connection.transport.driver_type == "sql":
                # This transport opens its file only when it is asked something.
                broker_connection.default_channel.queue_declare(Queue.QUICK.value)
                broker_connection.default_channel.session.close()
    except Exception:  # Each kind of broker has errors of its own.
        return False
    return True
