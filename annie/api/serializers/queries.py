"""Query parameters that several resources take."""

from rest_framework import serializers as s

from annie.api.framework.serializers import FiscalYear, Query
from annie.cases.selectors import this_fiscal_year
from annie.files.tables import CONTENT_TYPES

TABLES = [kind.partition(";")[0] for kind in CONTENT_TYPES.values()]


class FormatQuery(Query):
    format = s.ChoiceField(list(CONTENT_TYPES), default="csv")


class YearQuery(Query):
    fiscal_year = FiscalYear(default=this_fiscal_year, help_text="This one, unless given.")
