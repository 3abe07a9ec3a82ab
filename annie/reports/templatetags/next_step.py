"""Pages of the apps below this one end with the next step, which depends on all of them."""

from django import template

from annie.reports.today import is_getting_started, next_step, obstacles_to_a_round

register = template.Library()
register.simple_tag(is_getting_started)
register.simple_tag(next_step)
register.simple_tag(obstacles_to_a_round)
