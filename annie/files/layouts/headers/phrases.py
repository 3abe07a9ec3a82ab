"""What people call each column, besides its title and aliases.

Phrases are between commas, the likeliest first. A header must have all of a phrase's words and no
others, as `words_of` gives them, so other orders and abbreviations need no entry. A phrase that
ends in a question mark could mean something else, and is only offered as a guess.
"""

from collections.abc import Mapping

Phrases = Mapping[str, str]

_AFFILIATE = (
    "affiliate office, local affiliate, resettlement affiliate, local office, resettlement office, "
    "resettlement site, local agency, local partner"
)

CASE_PHRASES: Phrases = {
    "case": "case code, case reference, case reference number, case file number, family number, "
    "family code, family reference, family case number, file number, file reference, "
    "RSC case number, unique family ID, رقم ملف الأسرة, "
    "UNHCR case number, WRAPS case number, START case number, registration group, "
    "registration group number, group number, numéro de dossier, dossier, numéro de cas, "
    "numéro de ménage, code ménage, numéro de famille, référence du dossier, número de caso, caso, "
    "número de expediente, expediente, número de familia, número de hogar, código de familia, "
    "Fallnummer, Fall Nr, Aktenzeichen, Familiennummer, رقم الحالة, رقم الملف, رقم الأسرة, "
    "رقم العائلة, رقم القضية, reference number?, reference?, ID?, registration number?",
    "seq": "member sequence, member sequence number, person number, individual number, "
    "family member number, case member number, individual sequence, numéro d'ordre, "
    "numéro de membre, número de miembro, número de orden, رقم الفرد",
    "pool": "allocation pool, pool type, free or tied, free/tied, tie status, case type?",
    "relationship": "relationship to PA, relationship to principal applicant, "
    "relationship to applicant, relationship to principal, relationship to head, "
    "relationship to head of household, relationship to HoH, relationship to HoHH, "
    "relationship to focal point, family relationship, relationship type, family role, "
    "role in case, kinship, lien de parenté, parenté, lien familial, lien avec le chef de ménage, "
    "parentesco, relación, relación familiar, Verwandtschaft, Verwandtschaftsverhältnis, "
    "Verwandtschaftsgrad, Beziehung, صلة القرابة, القرابة, العلاقة",
    "sex": "M/F, male/female, male or female, sexe, genre, sexo, género, Geschlecht, الجنس",
    "nationality": "country of origin, country of nationality, country of citizenship, COO, "
    "origin, national origin, home country, citizen of, nationalité, pays d'origine, nacionalidad, "
    "país de origen, ciudadanía, Staatsangehörigkeit, Nationalität, Herkunftsland, الجنسية, "
    "بلد الأصل, بلد المنشأ, pays?, país?, Land?, البلد?",
    "birth_date": "birthday, birthdate, date de naissance, né le, née le, DDN, "
    "fecha de nacimiento, f. nacimiento, "
    "fecha nac, nacimiento, Geburtsdatum, Geb Datum, geboren am, تاريخ الميلاد, تاريخ الولادة",
    "given_name": "fname, first given name",
    "family_name": "lname, last family name",
    "full_name": "first and last name, name and surname, legal name, full legal name, "
    "nombre y apellidos, Vor- und Nachname",
    "phone": "cell number, cell phone number, WhatsApp number, portable, celular, Handynummer",
    "email": "adresse email, E-Mail-Adresse",
    "birth_year": "سنة الميلاد",
    "age": "age in years, years old, how old, age at allocation, السن",
    "english": "English speaker, English level, English proficiency, English ability, "
    "English skills, anglais, parle anglais, niveau d'anglais, inglés, habla inglés, "
    "nivel de inglés, Englisch, Englischkenntnisse, الإنجليزية, اللغة الإنجليزية",
    "education": "highest education, highest education level, highest education completed, "
    "highest level of education completed, educational attainment, schooling, school level, "
    "niveau d'études, niveau d'éducation, niveau d'instruction, niveau scolaire, scolarité, "
    "educación, nivel educativo, nivel de estudios, escolaridad, Bildung, Schulbildung, "
    "Bildungsabschluss, Schulabschluss, التعليم, المستوى التعليمي",
    "allocated_on": "date d'attribution, date d'allocation, fecha de asignación, Zuweisungsdatum, "
    "تاريخ التخصيص, date assigned?, assignment date?, date received?, referral date?, "
    "date referred?",
    "arrived_on": "actual arrival date, actual arrival, US arrival date, DOA, date d'arrivée, "
    "fecha de llegada, Ankunftsdatum, Ankunft, Einreisedatum, تاريخ الوصول",
    "affiliate": f"{_AFFILIATE}, assigned affiliate, placement affiliate, placement site, "
    "receiving affiliate, assigned office, placed at, placed with, office?, site?, "
    "resettlement city?, placement city?, placement?, ville d'accueil?, ville de réinstallation?",
    "condition": "medical, medical needs, medical issues, medical concerns, diagnosis, "
    "état de santé, problèmes de santé, besoins médicaux, santé, condición médica, "
    "condiciones médicas, problemas de salud, necesidades médicas, salud, Erkrankungen, "
    "Gesundheitszustand, الحالة الصحية, الحالة الطبية",
    "treatment_urgency": "medical urgency",
    "urgency": "urgency level, expedite, expedited, urgence, urgencia, Dringlichkeit",
    "employed": "employment status, employment outcome, 90 day employment, employed after 90 days, "
    "employed within 90 days, employment status at 90 days, 90 day outcome, job at 90 days, "
    "found work, emploi, en emploi, empleo, empleado, erwerbstätig, beschäftigt, working?",
    "language": "languages spoken, primary language, primary language spoken, first language, "
    "mother tongue, native language, home language, language spoken at home, preferred language, "
    "family language, language 1, langue, langues, langue parlée, langues parlées, "
    "langue maternelle, langue principale, idioma, idiomas, idioma principal, lengua, "
    "lengua materna, Sprache, Sprachen, Muttersprache, اللغة, اللغات, اللغة الأم",
    "assurance_due": "assure by, assurance due by, "
    "assurance deadline date, placement deadline, deadline?",
    "cross_references": "cross reference case, cross reference case number, "
    "cross referenced cases, x ref, linked cases, "
    "linked case, related cases, dossiers liés, casos vinculados",
    "excluded_affiliates": "excluded offices, excluded sites, do not place at",
    "size": "family members, family count, family members count, number of family members, "
    "# family members, case count of people, members count, member count, # members, # people, "
    "total number in family, "
    "total members, total people, total family members, total family size, people in family, "
    "people in case, number of people in family, number of people in case, group size, headcount, "
    "tamaño del hogar, número de personas, número de miembros, integrantes, Familiengröße, "
    "Haushaltsgröße, Anzahl Personen, Personenzahl, عدد الأفراد, عدد أفراد الأسرة, حجم الأسرة",
    "adults": "adult count, total adults, adults 18+, nombre d'adultes, número de adultos, "
    "Anzahl Erwachsene, البالغين, عدد البالغين",
    "children": "child count, total children, number of children under 18, nombre d'enfants, "
    "mineurs, número de niños, número de menores, Anzahl Kinder, الأطفال, عدد الأطفال",
    "tied_to": "US tie affiliate, US tie city and state, tied affiliate, tied to affiliate, "
    "tied to city, anchor location, anchor relative city, relatives in US, family in US, "
    "US relative city, US family location, sponsor city?",
}

_OFFICE = (
    f"{_AFFILIATE}, office name, site, site name, local affiliate name, branch, branch name, "
    "bureau, antenne, nom du bureau, oficina, sede, nombre de la oficina, Standort, Büro, "
    "Geschäftsstelle, المكتب, اسم المكتب, الفرع, agency?, agency name?, partner?, partner name?, "
    "organisation?, organization?, municipality?, local authority?, community?, location?"
)
_YEAR = "federal fiscal year, financial year, FFY, exercice, année, año, año fiscal, Jahr, السنة"

AFFILIATE_PHRASES: Phrases = {
    "name": _OFFICE,
    "spellings": "also known as, AKA, alias, former name, former names, previous name, "
    "alternative names, alternate names, short name, abbreviation, autres noms, otros nombres",
    "languages": "language capacity, language support, language capability, language capabilities, "
    "interpreters, interpreters on staff, "
    "staff languages, languages spoken by staff, interpreter languages, interpretation, langues, "
    "langues parlées, idiomas, idiomas hablados, Sprachen, اللغات",
    "nationalities": "countries of origin, populations, nationalités, nacionalidades, "
    "Nationalitäten, Herkunftsländer, الجنسيات",
    "medical_needs": "medical cases, medical capacity, besoins médicaux, necesidades médicas",
    "single_parents": "single parent families, single parent cases, familles monoparentales, "
    "parents isolés, familias monoparentales, Alleinerziehende",
    "large_families": "large cases, big families, familles nombreuses, familias numerosas, "
    "familias grandes, Großfamilien, الأسر الكبيرة",
    "city": "office city, ville, ciudad, Stadt, Ort, المدينة",
    "region": "ST, state/province, région, estado, provincia, Bundesland, الولاية, المحافظة",
    "contact_name": "contact person, primary contact, point of contact, POC, director, "
    "office director, resettlement director, coordinator, manager, responsable, contacto, "
    "persona de contacto, Ansprechpartner, Ansprechperson, Kontakt, جهة الاتصال",
    "contact_email": "email address, contact email address, office email, POC email, "
    "director email, adresse email, correo electrónico, E-Mail-Adresse, البريد الإلكتروني",
    "contact_phone": "phone number, contact phone number, contact number, office phone, POC phone, "
    "mobile, teléfono, Telefon, الهاتف, رقم الهاتف",
    "fiscal_year": f"year, {_YEAR}",
}
# Beside the name of a need, these words only say that the affiliate supports it.
SUPPORT_WORDS = (
    "ok accept accepts accepted support supports supported serve "
    "serves served can take takes able available offered"
)

CAPACITY_PHRASES: Phrases = {
    "affiliate": _OFFICE,
    "fiscal_year": _YEAR,
    "people": "approved individuals, max people, number of people, personnes, personas, Personen",
    "reference": "reference number, approval number, approval letter, referencia, Aktenzeichen",
    "reason": "comments, remarks, justification, motif, motivo, Begründung, السبب",
}

# The phrases for each layout, by its key.
PHRASES: Mapping[str, Phrases] = {
    **dict.fromkeys(
        ("arrivals", "history", "outcomes", "scores", "travel", "wishes"), CASE_PHRASES
    ),
    "affiliates": AFFILIATE_PHRASES,
    "capacities": CAPACITY_PHRASES,
}
