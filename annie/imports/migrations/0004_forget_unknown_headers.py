"""Forget that a header was left out, if release 0.1 did not know the header.

That was nobody's choice, and it would hide a column that Annie has since learned to read.
"""

import unicodedata
from typing import Any

from django.db import migrations

# These are the headers that release 0.1 knew, with only their letters and digits.
_CASES = """
    casenumber case caseno casenum caseid seq sequence sequencenumber seqno member membernumber
    casepool pool relatcode relationship relationshipcode relation gendercode gender sex
    nationalitycode nationality citizenship country englishspeaking english speaksenglish dob
    dateofbirth birthdate born educationlevel education allocationdate allocated allocatedon
    dateallocated arrivaldate arrived arrivedon dateofarrival affiliate affiliatename
    medicalcondition condition medicalconditions treatmenturgency urgencycode urgency
    caseurgency employed employedat90days employment outcome language languages nativelanguage
    native proficiencylevelread read reading proficiencylevelspeak speak speaking
    proficiencylevelwrite write writing assurancedeadline assurancedue assuranceduedate
    crossreferences crossreference crossref xref excludedaffiliates excluded exclusions
"""
_AFFILIATES = """
    affiliate name affiliatename office otherspellings spellings othernames aliases oldname
    languages language nationalities nationality countries medicalneeds medical
    medicalconditions singleparents singleparent largefamilies largefamily
"""
_CAPACITIES = """
    affiliate affiliatename name office fiscalyear fy year capacity people individuals
    approvedcapacity approved reference ref approvalreference reason note notes comment
"""
_OUTCOMES = """
    casenumber case caseno casenum caseid seq sequence sequencenumber seqno member membernumber
    employed employedat90days employment outcome
"""
_KNOWN = {
    "arrivals": _CASES,
    "history": _CASES,
    "affiliates": _AFFILIATES,
    "capacities": _CAPACITIES,
    "outcomes": _OUTCOMES,
}


def forget(apps: Any, schema_editor: Any) -> None:
    mappings = apps.get_model("transfers", "RememberedMapping")._base_manager
    services = apps.get_model("affiliates", "Service")._base_manager
    for row in list(mappings.filter(kind__in=list(_KNOWN))):
        known = set(_KNOWN[row.kind].split())
        if row.kind == "capacities":
            known |= {_simple(each.name) for each in services.filter(agency=row.agency_id)}
        row.mapping = {h: key for h, key in row.mapping.items() if key or _simple(h) in known}
        row.save(update_fields=["mapping"])


def _simple(header: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", header.casefold())))


class Migration(migrations.Migration):
    dependencies = [("transfers", "0003_new_fields"), ("affiliates", "0001_initial")]
    operations = [migrations.RunPython(forget, migrations.RunPython.noop)]
