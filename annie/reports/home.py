from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.tenancy.actor import Actor
from annie.tenancy.pages import agency_view
from annie.tenancy.roles import Permission


@agency_view(Permission.ENTER)
def home(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "reports/home.html")
