"""Annie's own settings, in a throwaway folder. `ANNIE_TEST_DATABASE_URL` selects PostgreSQL."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="annie-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["ANNIE_DATA_DIR"] = _folder
os.environ["DATABASE_URL"] = os.environ.get("ANNIE_TEST_DATABASE_URL", "")
os.environ["ANNIE_BACKUP_DAYS"] = "0"
# The tests already use every core.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
for _name in ("ANNIE_EMAIL_SERVICE", "ANNIE_EMAIL_KEY", "ANNIE_BACKUP_DIR"):
    os.environ.pop(_name, None)
for _name in ("CELERY_BROKER_URL", "EMAIL_URL", "ANNIE_URL", "ANNIE_OIDC_URL"):
    os.environ.pop(_name, None)

from annie.settings import *  # noqa: E402, F403
from annie.settings import DATA_DIR, DATABASES  # noqa: E402

if os.environ["DATABASE_URL"]:
    DATABASES["default"]["TEST"] = {"NAME": f"test_annie_{os.getpid()}"}
DATABASES["default"]["CONN_MAX_AGE"] = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise each test client scans every static file.
WHITENOISE_AUTOREFRESH = True
# Tests reuse user ids and send requests far faster than people do.
REQUESTS_PER_MINUTE = 0
# Tests do their own jobs, so this process stands for every worker, with heartbeats that never age.
HEARTBEAT_DIR = DATA_DIR / "test-pulses"
HEARTBEAT_DIR.mkdir()
for _role in ("quick", "long", "scheduler"):
    (HEARTBEAT_DIR / _role).touch()
    os.utime(HEARTBEAT_DIR / _role, (2**32, 2**32))
