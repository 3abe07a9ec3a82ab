"""The entry point for a WSGI server other than Annie's own. Run `annie migrate` first."""

import os

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from annie.temporary_files import keep_temporary_files_in

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "annie.settings")
keep_temporary_files_in(settings.DATA_DIR)
application = get_wsgi_application()

from annie.operations.key_fingerprints import exit_on_wrong_keys  # noqa: E402

exit_on_wrong_keys()
