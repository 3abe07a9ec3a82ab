"""A member's plain fields, each declared once. CONTRIBUTING.md says how to add one.

Files, imports, the form, the case page, the API and the case export all follow `MEMBER_FIELDS`.
Languages, conditions and the outcome are not here, because each has rules of its own.
"""

from annie.records.field_types import Country, MemberField, OneOf, PastDate, Text, YesNo

RELATIONSHIP = Text(
    name="relationship",
    label="Relationship",
    noun="relationship",
    headers=("Relat Code", "Relationship", "Relationship Code", "Relation"),
    file_help="PA for the principal applicant; HU, WI, SO, DA, SN, SD or another code.",
    example="PA",
    api_help="PA (the principal applicant), HU, WI, SO, DA or another code.",
    max_length=30,
    described_as="a code",
    value_labels={
        "PA": "Principal applicant",
        "HU": "Husband",
        "WI": "Wife",
        "SP": "Spouse",
        "SO": "Son",
        "DA": "Daughter",
        "SN": "Stepson",
        "SD": "Stepdaughter",
        "OTHER": "Other relative",
    },
    table_column=False,
)
SEX = OneOf(
    name="sex",
    label="Gender",
    noun="gender",
    headers=("Gender Code", "Gender", "Sex"),
    file_help="F, M or X.",
    example="F",
    described_as="a gender",
    choices={"F": "Female, Woman", "M": "Male, Man", "X": "Other, Non-binary", "": "U, Unknown"},
    value_labels={"F": "Female", "M": "Male", "X": "Other"},
    table_column=False,
)
EDUCATION = OneOf(
    name="education",
    label="Education",
    noun="education",
    headers=("Education Level", "Education"),
    file_help="From NONE to Graduate School. The highest of a person's rows counts.",
    example="Secondary",
    described_as="an education level",
    choices={
        "Unknown": "",
        "NONE": "No Education, No Schooling",
        "Kindergarten": "",
        "Primary": "Primary School, Elementary",
        "Intermediate": "Middle School",
        "Secondary": "Secondary School, High School",
        "Pre-University": "",
        "Technical School": "Technical, Vocational",
        "Professional": "",
        "University/College": "University, College",
        "Graduate School": "Postgraduate",
    },
    ranked=True,
    unknown="Unknown",
    value_labels={"Unknown": "Not recorded", "NONE": "None"},
)

MEMBER_FIELDS: tuple[MemberField, ...] = (
    RELATIONSHIP,
    SEX,
    Country(
        name="nationality",
        label="Nationality",
        noun="nationality",
        headers=("Nationality Code", "Nationality", "Citizenship", "Country"),
        file_help="A name, or a FIPS or ISO code.",
        example="DR Congo",
        api_help="An ISO 3166 alpha-3 code, or empty.",
    ),
    PastDate(
        name="birth_date",
        label="Date of birth",
        noun="birth date",
        headers=("DOB", "Date of Birth", "Birth Date", "Born"),
        file_help="Needed for ages, and so for scores.",
        example="1990-04-23",
        table_column=False,
    ),
    YesNo(
        name="english",
        label="Speaks English",
        noun="English",
        headers=("English Speaking", "English", "Speaks English"),
        file_help="Y or N.",
        example="N",
        table_column=False,
    ),
    EDUCATION,
)


def fields_in_order(*first: str) -> list[MemberField]:
    """Return every field: those that are named first, and then the rest as they are declared."""
    by_name = {field.name: field for field in MEMBER_FIELDS}
    return [by_name.pop(name) for name in first] + list(by_name.values())
