"""The words in which people describe a person, in the main languages of agencies.

Each value has its spellings between commas. Letter case, accents and punctuation do not count. A
word with two meanings is left out on purpose, so that Annie asks: H is a man in French and can be
a woman in Spanish, and "Mother" may be the applicant's mother or the children's.
"""

NOT_KNOWN = (
    "Unknown, Unk, Not known, Not recorded, Not stated, Not specified, Unspecified, Don't know, "
    "TBD, Inconnu, Inconnue, Desconocido, Desconocida, Desconhecido, Unbekannt, Onbekend, "
    "Sconosciuto, Okänd, Bilinmiyor, Невідомо, Неизвестно, غير معروف"
)
YES = (
    "Y, Yes, True, T, Oui, Vrai, Ja, Wahr, Sí, Verdadero, Sim, Verdadeiro, Vero, Evet, Tak, Так, "
    "Да, Ναι, Kyllä, Ndiyo, نعم, بله, بلی"
)
NO = (
    "N, No, False, F, Non, Faux, Nein, Falsch, Falso, Não, Nee, Nej, Nei, Hayır, Nie, Ні, Нет, "
    "Όχι, Hapana, لا, نخیر"
)
NOTHING = (
    "None, Nil, Nothing, Not applicable, None reported, None known, Aucun, Aucune, Néant, Rien, "
    "Ninguno, Ninguna, Nada, Nenhum, Nenhuma, Kein, Keine, Geen, Nessuno, Nessuna, Ingen, Yok, "
    "Немає, لا يوجد, لا شيء"
)
SEXES = {
    "F": "Fem, Girl, Feminine, Féminin, Femme, Fille, Mujer, Femenino, Femenina, Feminino, Mulher, "
    "Femmina, Femminile, Donna, Weiblich, Frau, Vrouw, Kvinna, Kvinne, Kadın, Kobieta, Mwanamke, "
    "Жінка, Жіноча, Женщина, Женский, Жен, Ж, أنثى, امرأة, زن, مؤنث",
    "M": "Masc, Boy, Masculine, Masculin, Homme, Garçon, Hombre, Varón, Masculino, Homem, Maschio, "
    "Maschile, Uomo, Männlich, Mann, Erkek, Mężczyzna, Mwanaume, Чоловік, Чоловіча, Мужчина, "
    "Мужской, Муж, ذكر, رجل, مرد, مذکر",
    "X": "Intersex, Divers, Autre, Otro, Non binaire, No binario",
}
EDUCATION_LEVELS = {
    "NONE": "No formal education, No formal schooling, Never attended school, Aucun, Aucune, "
    "Ninguno, Ninguna, Sin estudios, Keine",
    "Kindergarten": "Preschool, Nursery, Maternelle, Preescolar",
    "Primary": "Primary education, Elementary school, Primaire, Primaria, Grundschule, ابتدائي",
    "Intermediate": "Junior high, Junior high school, Lower secondary, إعدادي",
    "Secondary": "Secondary education, Upper secondary, High school diploma, GED, Secondaire, "
    "Lycée, Secundaria, ثانوي",
    "Technical School": "Vocational school, Vocational training, Trade school",
    "University/College": "Bachelor, Bachelor's, Bachelor's degree, University degree, BA, BSc, "
    "Undergraduate, Université, Universitaire, Universidad, Universität, جامعي",
    "Graduate School": "Master, Master's, Master's degree, MSc, PhD, Doctorate, Doctorat, Maestría",
}
PROFICIENCIES = {
    "None": "No, Nil, Not at all, Aucun, Aucune, Ninguno, Nada, Keine",
    "Some": "Basic, Fair, Limited, Little, A little, Beginner, Elementary, Intermediate, "
    "Conversational, Un peu, Débutant, Básico, Un poco, Grundkenntnisse, Notions, Faible, "
    "Moyen, Élémentaire, Intermédiaire, A1, A2, B1",
    "Good": "Fluent, Native, Very good, Excellent, Advanced, Proficient, Well, Very well, "
    "Mother tongue, Bon, Bien, Courant, Bueno, Fluido, Nativo, Gut, Fließend, Très bon, "
    "Très bien, Avancé, Langue maternelle, Sehr gut, Muttersprache, B2, C1, C2",
}
PRINCIPALS = (
    "Principal Applicant, Principal, Primary Applicant, Principle Applicant, Main Applicant, "
    "Lead Applicant, Applicant, Self, Head, Head of Household, HoH, HH Head, "
    "Household Head, Head of Family, Family Head, Head of Case, Chef de ménage, Cheffe de ménage, "
    "Chef de famille, Demandeur principal, Requérant principal, Jefe de hogar, Jefa de hogar, "
    "Jefe de familia, Jefa de familia, Cabeza de familia, Solicitante principal, Titular, "
    "Haushaltsvorstand, Hauptantragsteller, رب الأسرة, ربة الأسرة"
)
SPOUSES = (
    "Partner, Spouse/Partner, Spouse or Partner, Partner/Spouse, Wife/Husband, Husband/Wife, "
    "Wife or Husband, Husband or Wife, Common-law spouse, Common-law partner, Domestic partner, "
    "Conjoint, Conjointe, Conjoint(e), Époux/Épouse, Cónyuge, Pareja, Esposo/a, Cônjuge, Coniuge, "
    "Ehepartner, Ehepartnerin, Ehegatte"
)
RELATIONSHIPS = {
    "HU": "Husband, HUS, Common-law husband, Époux, Mari, Esposo, Marido, Marito, Ehemann, زوج",
    "WI": "Wife, WIF, Common-law wife, Épouse, Esposa, Moglie, Ehefrau, Дружина, Жена, زوجة",
    "SO": "Son, Fils, Hijo, Filho, Figlio, Sohn, Син, Сын, ابن",
    "DA": "Daughter, DAU, Fille, Hija, Filha, Figlia, Tochter, Донька, Дочь, ابنة, بنت",
    "SN": "Stepson, Hijastro, Stiefsohn",
    "SD": "Stepdaughter, Hijastra, Stieftochter",
    "CHILD": "Son/Daughter, Daughter/Son, Son or Daughter, Enfant, Fils/Fille, Hijo/a, Kind",
}
# These are neither the applicant nor a spouse, and are stored as they are written.
OTHER_RELATIVES = (
    "Other, Other relative, Relative, Brother, Sister, Sibling, Brother/Sister, Half-brother, "
    "Half-sister, Stepchild, Adopted child, Foster child, Grandson, Granddaughter, Grandchild, "
    "Grandmother, Grandfather, Grandparent, Aunt, Uncle, Niece, Nephew, Cousin, Mother-in-law, "
    "Father-in-law, Son-in-law, Daughter-in-law, Brother-in-law, Sister-in-law, Frère, Sœur, "
    "Hermano, Hermana, Bruder, Schwester, MO, FA, BR, SI, GM, GF"
)
NOT_URGENT = (
    "Normal, Normale, Routine, Standard, Regular, Ordinary, Low, Not urgent, Non-urgent, "
    "Not expedited, No urgency, No urgente, Pas urgent, Rutina, عادي"
)
URGENT = (
    "URG, MED, EME, EXP, Urgent, Very urgent, Emergency, Expedite, Expedited, High, High priority, "
    "Critical, Immediate, Medical, Urgente, Urgence, Emergencia, Dringend, عاجل"
)
HEALTHY = (
    "Healthy, Good health, In good health, Good, Well, Fit, Fine, OK, Normal, NAD, "
    "En bonne santé, Bonne santé, RAS, Sano, Sana, Saludable, Saudável, Gesund, Здоров, سليم"
)
NEITHER_YES_NOR_NO = {
    "moved_away": "Moved, Moved out of area, Out-migrated, Outmigrated, Left the area, A déménagé",
    "not_learned": "Could not be learned, Could not be reached, Unreachable, Unable to contact, "
    "Lost contact, Lost to follow-up, Declined to answer, Injoignable",
}
OUTCOMES = {
    "yes": "Employed, Working, In work, Has a job, Full-time, Part-time, Employed full-time, "
    "Employed part-time, Self-employed, Employé, Employée, En emploi, Empleado, Empleada, "
    "Empregado, Beschäftigt, Erwerbstätig, يعمل",
    "no": "Unemployed, Not employed, Not working, No job, Jobless, Out of work, Looking for work, "
    "Seeking work, Sans emploi, Au chômage, Desempleado, Desempleada, Desempregado, Arbeitslos, "
    "لا يعمل, عاطل",
}
