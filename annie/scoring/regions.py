"""The paper's regions of origin, by ISO 3166 alpha-3 code. Every other country is "Other"."""

_COUNTRIES = {
    "Africa": """
        AGO BDI BEN BFA BWA CAF CIV CMR COD COG COM CPV DJI DZA EGY ERI ESH ETH GAB GHA GIN GMB GNB
        GNQ KEN LBR LBY LSO MAR MDG MLI MOZ MRT MUS MWI MYT NAM NER NGA REU RWA SDN SEN SHN SLE SOM
        SSD STP SWZ SYC TCD TGO TUN TZA UGA ZAF ZMB ZWE
    """,
    # The paper's list, and Palestine.
    "Middle East": "ARE BHR IRN IRQ ISR JOR KWT LBN OMN PSE QAT SAU SYR YEM",
    "Asia": """
        AFG ARM AZE BGD BRN BTN CHN GEO HKG IDN IND JPN KAZ KGZ KHM KOR LAO LKA MAC MDV MMR MNG MYS
        NPL PAK PHL PRK SGP THA TJK TKM TLS TUR TWN UZB VNM
    """,
}
_REGIONS = {code: region for region, codes in _COUNTRIES.items() for code in codes.split()}


def region_of(country: str) -> str:
    """One of `estimation.ORIGINS`, or "" when the country is not recorded."""
    return _REGIONS.get(country, "Other") if country else ""
