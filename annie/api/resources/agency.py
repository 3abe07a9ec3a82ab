from typing import Any

from rest_framework import serializers as s

from annie.accounts.models import Notification
from annie.accounts.services.notifications import mark_read
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, page, page_of
from annie.api.framework.serializers import Answer, Moment, Named
from annie.api.models import Token
from annie.api.serializers.agency import AgencySerializer, affiliates, roles
from annie.api.tokens import services
from annie.api.tokens.selectors import tokens_for
from annie.cases.selectors import this_fiscal_year
from annie.tenancy.roles import Permission, Role

TAG = "You and your tokens"


class TokenSerializer(Named):
    user = Named()
    read_only = s.BooleanField()  # type: ignore[assignment]
    state = s.ChoiceField(Token.State.values)
    created_at = Moment()
    expires_at = Moment()
    used_at = Moment(allow_null=True, help_text="To within ten minutes.")


class Caller(Answer):
    agency = AgencySerializer()
    fiscal_year = s.IntegerField(help_text="The one that today is in.")
    user = Named()
    roles = roles()
    affiliates = affiliates()
    token = TokenSerializer()


class NotificationSerializer(Answer):
    id = s.IntegerField()
    text = s.CharField()
    path = s.CharField(help_text="Of the page that it is about.")
    created_at = Moment()
    read_at = Moment(allow_null=True)


@operation("GET ", Permission.OWN_ACCOUNT, returns=Caller)
def get_caller(call: Call) -> Any:
    """Say whom this token stands for, with the agency's rules."""
    held = [role for role in Role.values if role in call.actor.roles]
    who: dict[str, Any] = {"agency": call.actor.agency, "user": call.actor.user, "roles": held}
    who["affiliate_ids"] = sorted(call.actor.affiliate_ids)
    return {**who, "fiscal_year": this_fiscal_year(), "token": call.token}


@operation(
    "GET notifications/",
    Permission.OWN_ACCOUNT,
    query=Paging,
    returns=page_of(NotificationSerializer),
)
def list_notifications(call: Call) -> Any:
    """List what Annie has told you. This marks nothing as read."""
    return page(call, Notification.objects.filter(user=call.actor.user))


@operation("POST notifications/mark-read/", Permission.OWN_ACCOUNT)
def mark_notifications_read(call: Call) -> None:
    """Mark all your notifications as read."""
    mark_read(actor=call.actor)


@operation("GET tokens/", Permission.OWN_ACCOUNT, query=Paging, returns=page_of(TokenSerializer))
def list_tokens(call: Call) -> Any:
    """List your tokens.

    An administrator gets everyone's. Tokens are made on a page, and never by another token.
    """
    return page(call, tokens_for(call.actor))


@operation("POST tokens/{token}/revoke/", Permission.OWN_ACCOUNT)
def revoke_token(call: Call, token: Token) -> None:
    """Revoke one of your tokens.

    An administrator may revoke anyone's.
    """
    services.revoke_token(actor=call.actor, token=token)
