"""UNHCR's country codes and names, where they differ from those of ISO 3166.

From UNHCR's `refugees` R package (CC BY 4.0).
"""

_PAIRS = """
ALG:DZA ANG:AGO ANT:ATG ARE:EGY AUL:AUS AUS:AUT BAH:BHR BAR:BRB BER:BMU BHU:BTN BKF:BFA BOT:BWA
BRU:BRN BSN:BIH BUL:BGR BVI:VGB BZE:BLZ CAM:KHM CAR:CAF CAY:CYM CHD:TCD CHI:CHN COB:COG COI:COM
COS:CRI CVI:CPV DEN:DNK DJB:DJI EGU:GNQ ERT:ERI FGU:GUF FIJ:FJI FNC:NCL FPO:PYF GAM:GMB GAZ:PSE
GFR:DEU GRE:GRC GRN:GRD GUA:GTM GUI:GIN HAI:HTI HON:HND ICE:ISL ICO:CIV INS:IDN IRE:IRL KRN:PRK
KUW:KWT LEB:LBN LES:LSO MAD:MDG MAR:MTQ MAU:MRT MCD:MKD MLS:MYS MLW:MWI MOR:MAR MTA:MLT MTS:MUS
MYA:MMR NEP:NPL NET:NLD NGR:NER NIG:NGA PAR:PRY PHI:PHL POR:PRT PUE:PRI ROM:ROU RSA:ZAF SAL:SLV
SEY:SYC SIN:SGP SMA:SMR SOL:SLB SPA:ESP SRV:VNM STA:XXA STK:KNA SUD:SDN SWA:SWZ SWI:CHE TAN:TZA
TCI:TCA TMP:TLS TOG:TGO TRT:TTO UAE:ARE URU:URY VAN:VUT WES:WSM WSH:ESH ZAM:ZMB ZIM:ZWE
"""

UNHCR = {pair[:3]: pair[4:] for pair in _PAIRS.split()}
UNHCR_NAMES = {
    "Bonaire, Saint Eustatius and Saba": "BES",
    "China, Hong Kong SAR": "HKG",
    "China, Macao SAR": "MAC",
    "Dem. People's Rep. of Korea": "PRK",
    "Dominican Rep.": "DOM",
    "Faeroe Islands": "FRO",
    "Lao People's Dem. Rep.": "LAO",
    "Netherlands (Kingdom of the)": "NLD",
    "Rep. of Korea": "KOR",
    "Rep. of Moldova": "MDA",
    "Saint-Pierre-et-Miquelon": "SPM",
    "Serbia and Kosovo: S/RES/1244 (1999)": "SRB",
}
