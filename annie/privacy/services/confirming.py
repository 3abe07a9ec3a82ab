from annie.common.errors import Refused


def require_typed(confirmation: str, expected: str) -> None:
    if confirmation.casefold().split() != expected.casefold().split():
        raise Refused(f"Type “{expected}” to confirm.", field="confirmation")
