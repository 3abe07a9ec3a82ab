"""Travel in words, for pages, sheets and previews."""

from django.utils.formats import date_format

from annie.records.travel import Travel


def flight_in_words(travel: Travel) -> str:
    """Such as "UA901, landing at ORD at 14:35". It is empty where only the day is known."""
    where = [travel.airport, travel.time and f"{travel.time:%H:%M}"]
    landing = " at ".join(part for part in where if part)
    words = ", ".join(filter(None, [travel.flight, landing and f"landing at {landing}"]))
    return words if travel.flight else words[:1].upper() + words[1:]


def travel_in_words(travel: Travel) -> str:
    if travel.day is None:
        return "No travel date"
    return " · ".join(filter(None, [date_format(travel.day), flight_in_words(travel)]))


def kind_of_change(before: Travel, after: Travel) -> str:
    if after.day is None:
        return "cancelled"
    if before.day is None or (before.day == after.day and not before.has_flight):
        return "booked"
    moved = before.day != after.day or (before.time and after.time and before.time != after.time)
    return "moved" if moved else "changed"
