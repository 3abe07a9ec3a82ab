"""The fault for a row that names a case which Annie does not have."""

from annie.files.tables import Fault


def unknown_case(number: str, row: int) -> Fault:
    return Fault(
        row=row,
        column="Case Number",
        value=number,
        message="There is no such case.",
        remedy="Write it as Annie has it, with any leading zeros, or import the case first.",
    )
