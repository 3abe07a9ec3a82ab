"""The columns of the agency export."""

from annie.files.layouts.interface import Column
from annie.records.field_types import MemberField
from annie.records.member_fields import MEMBER_FIELDS, fields_in_order


def _member_column(field: MemberField) -> Column:
    title, *aliases = field.headers
    return Column(field.name, title, tuple(aliases), help=field.file_help, example=field.example)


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
    help="The person's number within the case. Without it, each row is one person.",
    example="1",
)
EMPLOYED = Column(
    "employed",
    "Employed",
    ("Employed at 90 Days", "Employment", "Outcome"),
    help="Y or N, 90 days after arrival. Empty is unknown, not no.",
)

# An export has one of these only when some member has a value for it.
OCCASIONAL_COLUMNS = tuple(_member_column(each) for each in MEMBER_FIELDS if each.occasional)
# Agencies' own sheets have these, and Annie never writes them.
FAMILY_COLUMNS = (
    Column(
        "size",
        "Family Size",
        (
            "Case Size",
            "Household Size",
            "HH Size",
            "Size",
            "Number of People",
            "No of People",
            "# of People",
            "People",
            "Persons",
            "Individuals",
            "Number of Individuals",
            "Total Individuals",
            "Number in Family",
            "Number in Case",
            "Number of Members",
            "Members",
            "Pax",
            "Taille du ménage",
            "Taille de la famille",
            "Nombre de personnes",
            "Tamaño de la familia",
            "Personas",
            "Personen",
        ),
        help="How many people the case has, where not everyone has a row.",
    ),
    Column(
        "adults",
        "Adults",
        (
            "Number of Adults",
            "No of Adults",
            "# of Adults",
            "Num Adults",
            "Adultes",
            "Adultos",
            "Erwachsene",
        ),
        help="How many of them are 18 or over.",
    ),
    Column(
        "children",
        "Children",
        (
            "Number of Children",
            "No of Children",
            "# of Children",
            "Num Children",
            "Minors",
            "Number of Minors",
            "Kids",
            "Children Under 18",
            "Under 18",
            "Enfants",
            "Niños",
            "Menores",
            "Kinder",
        ),
        help="How many of them are under 18.",
    ),
    Column(
        "tied_to",
        "Tied To",
        (
            "Tie",
            "Ties",
            "Tied",
            "US Tie",
            "US Ties",
            "US Tie City",
            "US Tie Location",
            "UST",
            "UST City",
            "UST Location",
            "Tie City",
            "Tie Location",
            "Family Tie",
            "Anchor City",
            "Relatives In",
        ),
        help="The affiliate or city where the case has relatives. Empty or No is a free case.",
    ),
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
        _member_column(each)
        # The agency export has English before the birth date.
        for each in fields_in_order("relationship", "sex", "nationality", "english")
        if not each.occasional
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
