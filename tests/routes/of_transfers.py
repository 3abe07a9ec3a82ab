from annie.transfers.services.steps import confirm_columns, start_import
from tests.routes.table import OFFICERS, PERSONAL, READERS, Route

ROUTES = [
    Route("transfers:list", OFFICERS),
    Route("transfers:upload", OFFICERS, ("=scores",)),
    Route("transfers:template", OFFICERS, ("=scores", "=csv")),
    Route("transfers:detail", OFFICERS, ("import",)),
    Route("transfers:columns", OFFICERS, ("import",)),
    Route("transfers:answers", OFFICERS, ("import",)),
    Route("transfers:source", OFFICERS, ("import",), "post"),
    Route("transfers:recheck", OFFICERS, ("import",), "post"),
    Route("transfers:commit", OFFICERS, ("import",), "post"),
    Route("transfers:discard", OFFICERS, ("import",), "post"),
    Route("transfers:export_cases", OFFICERS, ("=csv",)),
    Route("transfers:export_affiliates", READERS, ("=csv",)),
    Route("transfers:export_capacity", READERS, ("=csv",)),
]


def populate(team):
    content = f"Case,Seq,{PERSONAL}\nIMPORTED-1,1,{PERSONAL}\n".encode()
    started = start_import(actor=team.officer, kind="arrivals", name=PERSONAL, content=content)
    mapping = {"Case": "case", "Seq": "seq", PERSONAL: "condition"}
    return {"import": confirm_columns(actor=team.officer, import_=started, mapping=mapping).pk}
