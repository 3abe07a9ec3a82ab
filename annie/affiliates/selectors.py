from annie.affiliates.models import PEOPLE, CapacityApproval, Service


def counted_services() -> list[Service]:
    """People first, as a service with no row, then the agency's own."""
    return [Service(name=PEOPLE), *Service.objects.filter(retired=False)]


def approved_capacity(fiscal_year: int) -> dict[tuple[int, str], int]:
    """The figures that bind, by affiliate id and service key."""
    approvals = CapacityApproval.objects.filter(
        fiscal_year=fiscal_year, state=CapacityApproval.State.APPROVED
    )
    # A request replaces any that still waits, so the newest approved row is also the last decided.
    rows = approvals.order_by("pk").values_list("affiliate_id", "service_id", "amount")
    return {(affiliate, str(service or PEOPLE)): amount for affiliate, service, amount in rows}
