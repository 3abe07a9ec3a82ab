from django import template

from annie.imports.selectors import kinds_for

register = template.Library()
register.simple_tag(kinds_for)
