"""The columns of the agency export."""

from annie.files.layouts.interface import Column
from annie.records.member_fields import fields_in_order

CASE = Column(
    "case",
    "Case Number",
    ("Case", "Case No", "Case Num", "Case ID", "Case #"),
    required=True,
    help="Text: 00412 is not 412.",
    example="EXAMPLE-001",
)
SEQ = Column(
    "seq",
    "Seq",
    ("Sequence", "Sequence Number", "Seq No", "Member", "Member Number"),
    required=True,
    help="The person's number within the case. One person may span several rows.",
    example="1",
)
EMPLOYED = Column(
    "employed",
    "Employed",
    ("Employed at 90 Days", "Employment", "Outcome"),
    help="Y or N, 90 days after arrival. Empty is unknown, not no.",
)

EXPORT_COLUMNS = (
    CASE,
    SEQ,
    Column(
        "pool",
        "Case Pool",
        ("Pool",),
        help="Free, or a tied pool such as Geo, Predestined or U.S. Tie. Empty is Free.",
        example="Free",
    ),
    *(
        Column(
            each.name, each.headers[0], each.headers[1:], help=each.file_help, example=each.example
        )
        # The agency export has English before the birth date.
        for each in fields_in_order("relationship", "sex", "nationality", "english")
    ),
    Column(
        "allocated_on",
        "Allocation Date",
        ("Allocated", "Allocated On", "Date Allocated"),
        help="When the case was given to the agency.",
        example="2024-01-17",
    ),
    Column(
        "arrived_on",
        "Arrival Date",
        ("Arrived", "Arrived On", "Date of Arrival"),
        help="Empty until the case has arrived.",
    ),
    Column(
        "affiliate",
        "Affiliate",
        ("Affiliate Name",),
        help="A tied case's affiliate, or where an arrived case settled.",
    ),
    Column(
        "condition",
        "Medical Condition",
        ("Condition", "Medical Conditions"),
        help="One on each row.",
    ),
    Column(
        "treatment_urgency",
        "Treatment Urgency",
        help="Of that row's condition, such as Ongoing, Urgent or Immediate.",
    ),
    Column(
        "urgency",
        "Urgency Code",
        ("Urgency", "Case Urgency"),
        help="NOR is normal, and anything else is expedited.",
        example="NOR",
    ),
    EMPLOYED,
    Column("language", "Language", ("Languages",), help="One on each row.", example="Swahili"),
    Column(
        "native",
        "Native Language",
        ("Native",),
        help="Y or N, for that row's language.",
        example="Y",
    ),
    Column(
        "read",
        "Proficiency Level Read",
        ("Read", "Reading"),
        help="None, Some or Good.",
        example="Good",
    ),
    Column(
        "speak",
        "Proficiency Level Speak",
        ("Speak", "Speaking"),
        help="None, Some or Good.",
        example="Good",
    ),
    Column(
        "write",
        "Proficiency Level Write",
        ("Write", "Writing"),
        help="None, Some or Good.",
        example="Some",
    ),
    Column(
        "assurance_due",
        "Assurance Deadline",
        ("Assurance Due", "Assurance Due Date"),
        help="When the case must be placed by.",
    ),
    Column(
        "cross_references",
        "Cross References",
        ("Cross Reference", "Cross Ref", "Xref"),
        help="Numbers of cases to settle with, separated by semicolons.",
    ),
    Column(
        "excluded_affiliates",
        "Excluded Affiliates",
        ("Excluded", "Exclusions"),
        help="Where the case must not go, separated by semicolons.",
    ),
)
