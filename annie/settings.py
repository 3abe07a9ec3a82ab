"""Everything is set by environment; with none, Annie runs on SQLite in `ANNIE_DATA_DIR`."""

import hashlib
from pathlib import Path
from urllib.parse import quote, urlsplit

import django_stubs_ext
import environ
from csp.constants import NONE, SELF

from annie import environment
from annie.api.framework.settings import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: F401
from annie.email_settings import TIMEOUT_SECONDS, email_settings
from annie.keys import stored_key

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent
DATA_DIR = Path(environment.text("ANNIE_DATA_DIR", ".annie")).expanduser().resolve()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)

SECRET_KEY = environment.text("ANNIE_SECRET_KEY") or stored_key(DATA_DIR / "secret.key")
# The trail verifies only with this key, so it is separate from the secret key, which may change.
AUDIT_KEY = environment.text("ANNIE_AUDIT_KEY") or stored_key(DATA_DIR / "audit.key")
DEBUG = env.bool("ANNIE_DEBUG", default=False)

# This is the address that people type. With https, every cookie and transport protection is on.
PUBLIC_URL = environment.address("ANNIE_URL")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
if PUBLIC_URL:
    ALLOWED_HOSTS.append(str(urlsplit(PUBLIC_URL).hostname))
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
HTTPS = PUBLIC_URL.startswith("https://")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
# Annie speaks plain HTTP, so an https address means that a proxy stands in front.
PROXIES = environment.number("ANNIE_PROXIES", 1 if HTTPS else 0)
WEB_THREADS = environment.number("ANNIE_WEB_THREADS", 8, least=1)

REQUESTS_PER_MINUTE = environment.number("ANNIE_REQUESTS_PER_MINUTE", 1800)
# This is above the limit on an imported file, whose own refusal is more helpful.
MAX_REQUEST_BYTES = 128 * 2**20

INSTALLED_APPS = [
    "annie.api",
    "annie.operations",
    "annie.privacy",
    "annie.reports",
    "annie.referrals",
    "annie.placements",
    "annie.scoring",
    "annie.imports",
    "annie.cases",
    "annie.affiliates",
    "annie.fields",
    "annie.accounts",
    "annie.jobs",
    "annie.audit",
    "annie.ui",
    "annie.tenancy",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "csp",
    "django_filters",
    "django_htmx",
    "drf_spectacular_sidecar",
    "template_partials",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "annie.api.framework.errors.ErrorFormatMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "annie.operations.request_limits.LimitsMiddleware",
    "annie.accounts.idle_timeout.IdleTimeOutMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "annie.accounts.unsent.middleware.SignInRequiredMiddleware",
]
CSRF_FAILURE_VIEW = "annie.accounts.unsent.middleware.csrf_failure"

ROOT_URLCONF = "annie.urls"
WSGI_APPLICATION = "annie.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside the package; a checkout has them beside it.
        "DIRS": [PACKAGE_DIR / "templates", PACKAGE_DIR.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "annie.accounts.templatetags.unsent_forms",
                "annie.ui.templatetags.ui",
                "django.contrib.humanize.templatetags.humanize",
                "django.templatetags.static",
                "template_partials.templatetags.partials",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "annie.accounts.context_processors.signed_in",
            ],
        },
    }
]
FORM_RENDERER = "annie.ui.forms.Renderer"
# Messages can name a case, so they stay on the server rather than in a cookie.
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
# Bulk actions and a whole year's round send one field for each case.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 25_000

DATABASES = {
    "default": environment.database("DATABASE_URL")
    or {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "annie.sqlite3"}
}
DATABASES["default"].update(CONN_MAX_AGE=300, CONN_HEALTH_CHECKS=True)
_ON_SQLITE = DATABASES["default"]["ENGINE"].endswith("sqlite3")
if _ON_SQLITE:
    # Concurrent writers fail unless they queue for the lock from the start of a transaction.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        "init_command": "PRAGMA journal_mode=WAL",
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)
    # pgbouncer would lose a cursor between two transactions. `read_snapshot` allows them in one.
    DATABASES["default"]["DISABLE_SERVER_SIDE_CURSORS"] = True
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# Processes write their heartbeats to this folder. With None, they write them to the database.
HEARTBEAT_DIR = DATA_DIR / "pulses" if _ON_SQLITE else None

# The cache holds the sign-in throttle, which every web process must share and none may evict.
# It also holds the samples behind each year's projection.
CACHES = {
    "default": {
        "BACKEND": "annie.operations.cache.DatabaseCache",
        "LOCATION": "annie_cache",
        "OPTIONS": {"MAX_ENTRIES": 10_000_000},
    }
}

CELERY_BROKER_URL = environment.broker(
    "CELERY_BROKER_URL", f"sqla+sqlite:///{quote(str(DATA_DIR / 'broker.sqlite3'))}"
)
# This may name any solver that PuLP finds installed. If it is empty, Annie uses its own solver.
SOLVER = environment.text("ANNIE_SOLVER")

AUTH_USER_MODEL = "tenancy.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "start"
LOGOUT_REDIRECT_URL = "account_login"
ACCOUNT_ADAPTER = "annie.accounts.adapter.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_FORMS = {
    "login": "annie.accounts.forms.sign_in.SignInForm",
    "reauthenticate": "annie.accounts.forms.sign_in.ConfirmPasswordForm",
}
# The limits are tight for an account, and loose for an IP address, which an office may share.
ACCOUNT_RATE_LIMITS = {
    "login": "120/m/ip",
    "login_failed": "30/m/ip,5/5m/key",
    "reset_password": "20/m/ip,3/5m/key",
    "test_email": "3/5m/user",
}
PASSWORD_RESET_TIMEOUT = 4 * 3600
IDLE_MINUTES = environment.number("ANNIE_IDLE_MINUTES", 60, least=1)
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
# The cookie outlives the idle time-out, so that Annie can tell the user why they were signed out.
SESSION_COOKIE_AGE = IDLE_MINUTES * 60 + 24 * 3600

MFA_ADAPTER = "annie.accounts.adapter.TwoStepAdapter"
MFA_SUPPORTED_TYPES = ["totp", "recovery_codes"]
MFA_RECOVERY_CODES_SHOW_ONCE = True
MFA_TOTP_ISSUER = "Annie"
MFA_TOTP_TOLERANCE = 1
MFA_FORMS = {
    "authenticate": "annie.accounts.forms.sign_in.SecondStepForm",
    "reauthenticate": "annie.accounts.forms.sign_in.ConfirmCodeForm",
    "activate_totp": "annie.accounts.forms.sign_in.ActivateForm",
}

_ISSUER = environment.address("ANNIE_OIDC_URL", with_path=True)
OIDC_NAME = environment.text("ANNIE_OIDC_NAME", "single sign-on") if _ISSUER else ""
# After a change of provider, the new one's user 17 must not pass for the old one's.
OIDC_PROVIDER = "oidc-" + hashlib.sha256(_ISSUER.encode()).hexdigest()[:12]
SOCIALACCOUNT_ADAPTER = "annie.accounts.sso.SingleSignOnAdapter"
# Single sign-on starts from a link, as the content security policy lets no form lead off the site.
SOCIALACCOUNT_LOGIN_ON_GET = True
SOCIALACCOUNT_PROVIDERS = {}
if _ISSUER:
    _CLIENT = {
        "provider_id": OIDC_PROVIDER,
        "name": OIDC_NAME,
        "client_id": env.str("ANNIE_OIDC_CLIENT_ID"),
        "secret": environment.text("ANNIE_OIDC_CLIENT_SECRET"),
        "settings": {"server_url": _ISSUER, "oauth_pkce_enabled": True},
    }
    SOCIALACCOUNT_PROVIDERS["openid_connect"] = {"APPS": [_CLIENT]}

_EMAIL_URL, _EMAIL_SERVICE = environment.text("EMAIL_URL"), environment.text("ANNIE_EMAIL_SERVICE")
SENDS_EMAIL = bool(_EMAIL_URL or _EMAIL_SERVICE)
ANYMAIL: dict[str, object]
vars().update(
    email_settings(
        url=_EMAIL_URL,
        service=_EMAIL_SERVICE,
        key=environment.text("ANNIE_EMAIL_KEY"),
        api_url=environment.address("ANNIE_EMAIL_API_URL", with_path=True),
        sender=environment.text("ANNIE_FROM_EMAIL"),
    )
)
EMAIL_TIMEOUT = TIMEOUT_SECONDS
DEFAULT_FROM_EMAIL = environment.text("ANNIE_FROM_EMAIL", "annie@localhost")

DEFAULT_BACKUP_DIR = DATA_DIR / "backups"
DEFAULT_BACKUP_PASSPHRASE_FILE = DATA_DIR / "backup-passphrase.txt"
BACKUP_DIR = environment.path("ANNIE_BACKUP_DIR", DEFAULT_BACKUP_DIR)
BACKUP_PASSPHRASE_FILE = environment.path(
    "ANNIE_BACKUP_PASSPHRASE_FILE", DEFAULT_BACKUP_PASSPHRASE_FILE
)
# With PostgreSQL a machine's own disk may be thrown away, so backups wait for a chosen folder.
_BACKS_UP = _ON_SQLITE or BACKUP_DIR != DEFAULT_BACKUP_DIR
# This is how long a daily backup is kept. With 0, none is made.
BACKUP_DAYS = environment.number("ANNIE_BACKUP_DAYS", 14 if _BACKS_UP else 0)

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
        "object-src": [NONE],
    }
}

STATIC_URL = "/static/"
STATICFILES_DIRS = [PACKAGE_DIR / "static"]
# Static files are served from where they are installed, so nobody has to run `collectstatic`.
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = "UTC"
FORMAT_MODULE_PATH = "annie.ui.formats"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "logging.Formatter" if DEBUG else "annie.operations.logs.RedactingFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
