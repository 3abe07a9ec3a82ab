"""One week through Annie's API: capacity, an import, a round, an override and its approval.

It adds two affiliates and three synthetic cases, so run it against a demo or an empty agency.
"""

import os
import sys
import time
from uuid import uuid4

import requests

ARRIVALS = """\
Case Number,Seq,Relat Code,DOB,Nationality,Language,Proficiency Level Speak
EXAMPLE-1,1,PA,1988-03-14,Syria,Arabic,Good
EXAMPLE-1,2,DA,2016-07-02,Syria,Arabic,Good
EXAMPLE-2,1,PA,1995-11-23,Burundi,Swahili,Good
EXAMPLE-3,1,PA,1979-01-30,Ukraine,Ukrainian,Good
"""
# The predicted number employed at Northfield and at Southport, as from a research partner.
SCORES = {"EXAMPLE-1": (0.7, 0.3), "EXAMPLE-2": (0.4, 0.6), "EXAMPLE-3": (0.5, 0.4)}


def client(token):
    def call(method, path, **options):
        headers = {"Authorization": f"Bearer {token}", "Idempotency-Key": uuid4().hex}
        url = f"{os.environ['ANNIE_ADDRESS'].rstrip('/')}/api/v1/{path}"
        response = requests.request(method, url, headers=headers, timeout=120, **options)
        if not response.ok:
            sys.exit(f"{method} {path}: {response.json()['message']}")
        return response.json()

    return call


officer = client(os.environ["OFFICER_TOKEN"])
supervisor = client(os.environ["SUPERVISOR_TOKEN"])


def wait_for(job):
    while not job["ended"]:
        time.sleep(0.3)
        job = officer("GET", f"jobs/{job['id']}/")
    if job["state"] != "done":
        sys.exit(f"{job['title']}: {job['error'] or job['state']}")


caller = officer("GET", "")

# Two affiliates. An officer asks for their capacity, and a supervisor approves it.
places = [officer("POST", "affiliates/", json={"name": n}) for n in ("Northfield", "Southport")]
north, south = (place["id"] for place in places)
year = caller["fiscal_year"]
figures = [{"affiliate": each, "fiscal_year": year, "amount": 20} for each in (north, south)]
asked = officer("POST", "capacity-approvals/", json={"figures": figures})["results"]
supervisor("POST", "capacity-approvals/approve/", json={"approvals": [a["id"] for a in asked]})

# A file: upload it, confirm the columns that Annie guessed, and commit what the preview shows.
file = {"file": ("arrivals.csv", ARRIVALS)}
upload = officer("POST", "imports/", data={"kind": "arrivals"}, files=file)
mapping = {header["name"]: header["column"] for header in upload["file"]["headers"]}
upload = officer("POST", f"imports/{upload['id']}/columns/", json={"mapping": mapping})
print(f"The file has {upload['counts']['new']} new cases.")
wait_for(officer("POST", f"imports/{upload['id']}/commit/", json={"revision": upload["revision"]}))

# Scores. An agency with an active scorer leaves this out.
ids = {}
for number, (at_north, at_south) in SCORES.items():
    [case] = officer("GET", "cases/", params={"number": number})["results"]
    scores = [{"affiliate": north, "score": at_north}, {"affiliate": south, "score": at_south}]
    given = {"revision": case["revision"], "scores": scores}
    ids[number] = officer("PUT", f"cases/{case['id']}/scores/", json=given)["id"]

# A round.
week = {"name": "Example week", "cases": list(ids.values()), "rules": {"plan_ahead": False}}
at = f"rounds/{officer('POST', 'rounds/', json=week)['id']}/"
wait_for(officer("POST", f"{at}optimise/"))
board = officer("GET", f"{at}board/")
print(f"Annie's placement: {board['expected_employed']:.1f} predicted to be employed.")

# An override. `seen_at` has it refused if a colleague has moved the case meanwhile.
board = officer(
    "POST", f"{at}move/", json={"case": ids["EXAMPLE-3"], "seen_at": north, "to": south}
)
print(f"After the move: {board['expected_employed']:.1f}.")
[override] = officer("GET", f"{at}overrides/")["results"]
reason = {"override": override["id"], "reason": caller["agency"]["override_reasons"][0]}
officer("POST", f"{at}overrides/explain/", json={"reasons": [reason]})

# Approval, of just the revision that was read.
submitted = officer("POST", f"{at}submit/", json={"revision": board["revision"]})
supervisor("POST", f"{at}approve/", json={"revision": submitted["revision"]})

names = {place["id"]: place["name"] for place in places}
for seat in supervisor("GET", f"{at}board/")["seats"]:
    print(f"{seat['number']} goes to {names[seat['affiliate']]}.")
