"""Pages of the apps below this one end with the next step, which depends on all of them."""

from django import template

from annie.reports.today import first_steps, next_step

register = template.Library()
register.simple_tag(first_steps)
register.simple_tag(next_step)
