from datetime import date

import pytest

from annie.files.layouts import (
    AFFILIATES,
    CAPACITIES,
    MACRO,
    OUTCOMES,
    SCORES,
    AffiliateRecord,
    CapacityRecord,
    MacroRecord,
    ScoreRecord,
    Settings,
)
from tests.files.readings import sound_records
from tests.support import shared

KNOWN = {"Rivertown": ["Old Mill"], "Hillside": []}


def read(layout, *lines, **settings):
    table = layout.open("\n".join(lines).encode())
    return layout.read(table, settings=Settings(**{"affiliates": KNOWN, **settings}))


def rows(faults):
    return [fault.row for fault in faults]


def test_an_empty_outcome_is_unknown_and_not_no():
    words = ["Y", "no", "TRUE", "0", "1.0", "", "NA", "unknown"]
    reading = read(OUTCOMES, "Case,Seq,Employed", *(f"1,{n},{w}" for n, w in enumerate(words)))
    employed = [record.employed for record in reading.records]
    assert employed == [True, False, True, False, True, None, None, None]


def test_outcomes_that_contradict_or_make_no_sense_are_errors():
    reading = read(OUTCOMES, "Case,Seq,Employed", "1,1,Y", "1,1,", "1,1,N", "2,1,maybe")
    assert (rows(reading.errors), reading.records) == ([4, 5], [])


def test_an_affiliates_supports_may_be_listed_any_or_none():
    reading = read(
        AFFILIATES,
        "Name,Other spellings,Languages,Nationalities,Medical needs,Single parents",
        'Lakeside,"Lake, MI; Lakes","kiswahili, Arabic (Iraqi)","Congo, Dem. Rep.; Burma",any,no',
        'old mill,,ALL,"Syria, Iraq",none,yes',
    )
    assert sound_records(reading) == [
        AffiliateRecord(
            "Lakeside", ("Lake, MI", "Lakes"), ("Swahili", "Arabic"), ("COD", "MMR"), None, False
        ),
        AffiliateRecord("Rivertown", (), None, ("SYR", "IRQ"), ()),
    ]


def test_a_gap_in_a_column_of_supports_is_pointed_out():
    reading = read(AFFILIATES, "Name,Languages", "A,Dari", "B,")
    assert (rows(reading.warnings), reading.records[1].languages) == ([3], None)


def test_a_spelling_cannot_mean_two_affiliates():
    reading = read(AFFILIATES, "Name,Other spellings", "A,b", "B,", "C,Old Mill")
    assert rows(reading.errors) == [2, 4]


@pytest.mark.parametrize("year", ["2025", "2025.0", "FY25", "fy 2025", "2024-25", "2024/2025"])
def test_a_capacity_of_zero_is_zero_and_an_empty_service_has_no_figure(year):
    reading = read(
        CAPACITIES,
        "Affiliate,FY,Capacity,HOMES,School seats,Reference",
        f"old mill,{year},0,0,,L-1",
        services=["Homes", "School seats"],
    )
    assert reading.records == [CapacityRecord("Rivertown", 2025, 0, {"Homes": 0}, "L-1")]


def test_each_bad_capacity_is_named():
    lines = ["Hillside,2025,", "Hillside,2026,-1", "Hillside,2027,2.5", "Hillside,2020-25,1"]
    lines += ["Hilside,2025,1", "Rivertown,2025,1", "Rivertown,2025,1", "Rivertown,2025,2"]
    reading = read(CAPACITIES, "Affiliate,Year,Capacity", *lines)
    assert (rows(reading.errors), rows(reading.warnings)) == ([2, 3, 4, 5, 6, 9], [8])


def test_capacities_need_no_year_when_the_user_gives_one():
    reading = read(CAPACITIES, "Affiliate,Capacity", 'Hillside,"1,200"', fiscal_year=2030)
    assert reading.records == [CapacityRecord("Hillside", 2030, 1200)]


def test_scores_are_matched_to_affiliates_by_name():
    reading = read(SCORES, "HILLSIDE;case;Old Mill;Remarks", "1,234;001;NA;seen", "0;002;0,5;")
    assert sound_records(reading) == [
        ScoreRecord("001", {"Hillside": 1.234, "Rivertown": None}),
        ScoreRecord("002", {"Hillside": 0, "Rivertown": 0.5}),
    ]


def test_scores_under_an_unknown_affiliate_or_below_zero_are_errors():
    reading = read(SCORES, "case,Hilside,Rivertown", "1,0.5,-1")
    assert (rows(reading.errors), reading.unknown_affiliates) == ([1, 2], {"Hilside": "Hillside"})
    assert 'no scores for "Hillside"' in reading.warnings[0].message


def test_the_real_years_scores_are_read():
    records = sound_records(SCORES.read(SCORES.open(shared("hias-fy17") / "scores.csv")))
    assert (len(records), records[0].case, len(records[0].scores)) == (329, "001", 20)


@pytest.mark.parametrize("series", ["EMRATIO", "UNRATENSA"])
def test_both_of_freds_headers_are_read(series):
    first = sound_records(MACRO.read(MACRO.open(shared("macro") / f"{series}.csv")))[0]
    assert (first.series, first.day) == (series, date(1948, 1, 1))


@pytest.mark.parametrize("february", ["2/1/2020", "01.02.2020"])
def test_a_monthly_series_shows_its_own_date_order_and_may_have_gaps(february):
    reading = read(MACRO, "DATE,rate", "1/1/2020,.", f"{february},4.1%")
    assert sound_records(reading) == [MacroRecord("RATE", date(2020, 2, 1), 4.1)]
