"""A member's plain fields, each declared once. CONTRIBUTING.md says how to add one.

Files, imports, the form, the case page, the API and the case export all follow `MEMBER_FIELDS`.
Languages, conditions and the outcome are not here, because each has rules of its own.
"""

from annie.records.cases import ADULT, CHILD
from annie.records.field_types import (
    MAX_AGE,
    Country,
    MemberField,
    OneOf,
    PastDate,
    PastYear,
    Text,
    WholeNumber,
    YesNo,
)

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
AGE_GROUP = OneOf(
    name="age_group",
    label="Adult or child",
    noun="age group",
    headers=("Adult or Child", "Adult/Child", "Child or Adult", "Adult/Minor"),
    file_help="For someone whose age is not known.",
    example="",
    api_help="For someone whose age is not known. An adult counts as of working age.",
    described_as="an age group",
    choices={
        ADULT: "Adulte, Adulto, Adulta, Erwachsen",
        CHILD: "Minor, Infant, Baby, Enfant, Mineur, Menor, Niño, Niña, Kind",
        "": "Unknown",
    },
    value_labels={ADULT: "Adult", CHILD: "Child"},
    table_column=False,
    occasional=True,
)
# These stand in for a birth date that is not known.
AGE_FIELDS: tuple[MemberField, ...] = (
    PastYear(
        name="birth_year",
        label="Year of birth",
        noun="year of birth",
        headers=(
            "Birth Year",
            "Year of Birth",
            "YOB",
            "Year Born",
            "Année de naissance",
            "Año de nacimiento",
            "Geburtsjahr",
        ),
        file_help="For someone whose birth date is not known.",
        example="",
        api_help="Counts where there is no birth date.",
        table_column=False,
        occasional=True,
    ),
    WholeNumber(
        name="birth_month",
        label="Month of birth",
        noun="month of birth",
        headers=("Birth Month", "Month of Birth"),
        file_help="Beside a birth year.",
        example="",
        api_help="Needs a birth year.",
        lowest=1,
        highest=12,
        table_column=False,
        occasional=True,
    ),
    WholeNumber(
        name="age",
        label="Age",
        noun="age",
        headers=(
            "Age",
            "Age (years)",
            "Age in Years",
            "Age at Arrival",
            "Current Age",
            "Edad",
            "Alter",
            "العمر",
        ),
        file_help="In years, for someone whose birth date is not known.",
        example="",
        api_help="The age as it was stated. Counts where there is no birth date or birth year.",
        lowest=0,
        highest=MAX_AGE,
        table_column=False,
        occasional=True,
    ),
    AGE_GROUP,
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
        file_help="A whole date, or just a year, or a month and a year.",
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
    *AGE_FIELDS,
)


def fields_in_order(*first: str) -> list[MemberField]:
    """Return every field: those that are named first, and then the rest as they are declared."""
    by_name = {field.name: field for field in MEMBER_FIELDS}
    return [by_name.pop(name) for name in first] + list(by_name.values())
