from annie.imports.services.steps import confirm_columns, start_import
from tests.routes.table import OFFICERS, PERSONAL, READERS, Route

ROUTES = [
    Route("imports:list", OFFICERS),
    Route("imports:upload", OFFICERS, ("=scores",)),
    Route("imports:template", OFFICERS, ("=scores", "=csv")),
    Route("imports:detail", OFFICERS, ("import",)),
    Route("imports:columns", OFFICERS, ("import",)),
    Route("imports:answers", OFFICERS, ("import",)),
    Route("imports:upload_any", OFFICERS, method="post"),
    Route("imports:change_kind", OFFICERS, ("import",), "post"),
    Route("imports:words", OFFICERS, ("import",)),
    Route("imports:new_fields", OFFICERS, ("import",)),
    Route("imports:remembered_words", OFFICERS),
    Route("imports:source", OFFICERS, ("import",), "post"),
    Route("imports:recheck", OFFICERS, ("import",), "post"),
    Route("imports:commit", OFFICERS, ("import",), "post"),
    Route("imports:discard", OFFICERS, ("import",), "post"),
    Route("imports:export_cases", OFFICERS, ("=csv",)),
    Route("imports:export_affiliates", READERS, ("=csv",)),
    Route("imports:export_capacity", READERS, ("=csv",)),
]


def populate(team):
    content = f"Case,Seq,{PERSONAL},Language\nIMPORTED-1,1,{PERSONAL},Zarma\n".encode()
    started = start_import(actor=team.officer, kind="arrivals", name=PERSONAL, content=content)
    mapping = {"Case": "case", "Seq": "seq", PERSONAL: "condition", "Language": "language"}
    return {"import": confirm_columns(actor=team.officer, import_=started, mapping=mapping).pk}
