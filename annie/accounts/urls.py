from allauth.account import views as allauth
from django.urls import path

from annie.accounts.views import inbox

# allauth's routes are named one by one, so that an upgrade cannot open a new door.
site_pages = [
    path("", inbox.start, name="start"),
    path("accounts/login/", allauth.login, name="account_login"),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/password/", allauth.password_change, name="account_change_password"),
]

agency_pages = [
    path("notifications/", inbox.notifications, name="notifications"),
]
