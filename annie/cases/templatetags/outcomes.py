from django import template

from annie.cases.outcome_kinds import chosen_outcome

register = template.Library()
register.simple_tag(chosen_outcome)
