from django.urls import URLPattern, URLResolver, include, path

from annie.accounts import urls as accounts
from annie.operations.health import health
from annie.reports.views import home

# The agency is in the address, so two tabs can show two agencies.
agency_pages: list[URLPattern | URLResolver] = [
    path("", home, name="home"),
    path("", include("annie.privacy.urls")),
    path("", include("annie.reports.urls")),
    path("", include("annie.referrals.urls")),
    path("", include("annie.placements.urls")),
    path("", include("annie.scoring.urls")),
    path("", include("annie.imports.urls")),
    path("", include("annie.cases.urls")),
    path("", include("annie.affiliates.urls")),
    path("", include("annie.fields.urls")),
    path("", include((accounts.agency_pages, "accounts"))),
    path("", include("annie.jobs.urls")),
    path("", include("annie.api.tokens.urls")),
]

urlpatterns = [
    *accounts.site_pages,
    path("healthz", health, name="health"),
    path("manual/", include("annie.ui.manual.urls")),
    path("api/v1/", include("annie.api.urls")),
    path("a/<slug:agency>/", include(agency_pages)),
]

handler400 = "annie.operations.error_pages.bad_request"
handler500 = "annie.operations.error_pages.server_error"
