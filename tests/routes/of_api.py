from annie.affiliates.services.counted_services import save_service
from annie.api.tokens.services import make_token
from annie.api.urls import OPERATIONS
from tests.routes.table import (
    ADMINISTRATORS,
    EVERYONE,
    MEMBERS,
    OFFICERS,
    OVERSEERS,
    READERS,
    SUPERVISORS,
    ApiRoute,
    Route,
    SiteRoute,
)

_OWNER_OR_ADMINISTRATOR = frozenset({"officer", "administrator"})
_OPERATIONS = {
    MEMBERS: "list_jobs",
    EVERYONE: "get_caller list_tokens list_notifications mark_notifications_read",
    _OWNER_OR_ADMINISTRATOR: "revoke_token",
    READERS: """
        list_affiliates get_affiliate list_services get_service get_capacity list_capacity_approvals
        list_supports get_support
        list_fields get_forecast export_affiliates export_capacity
        list_scorers get_scorer get_scorer_report list_series
        list_rounds get_round get_round_history get_board list_case_options list_overrides
        replay_board export_round list_round_transfers list_case_transfers
        get_year_report list_backtests get_backtest get_backtest_tables
    """,
    OFFICERS: """
        add_affiliate change_affiliate add_service change_service request_capacity set_forecast
        add_support change_support
        withdraw_capacity add_field get_field change_field move_field describe_import_fields
        list_cases add_case get_case change_case get_case_timeline list_case_fits add_case_note
        transfer_case correct_arrival set_tie exclude_affiliate lift_exclusion
        get_case_wishes set_case_wishes
        add_cross_reference remove_cross_reference record_outcomes supply_scores
        set_travel_date record_arrival cancel_cases rebook_cases close_cases reopen_cases
        list_import_kinds get_import_template list_imports start_import get_import
        choose_import_source confirm_import_columns answer_import_questions check_import
        explain_import_words list_import_vocabularies list_import_words change_import_words
        commit_import discard_import export_cases
        train_scorer check_drift compare_scorer score_case explain_score remove_series
        list_learnable_fields
        open_round change_round_rules add_cases_to_round optimise_round move_case lock_case
        remove_case_from_round lock_affiliate set_round_limits rescore_round
        restore_recommendation undo_act redo_act get_trade_off work_out_trade_off
        explain_overrides submit_round take_back_round discard_round
        start_backtest cancel_backtest get_job cancel_job stop_job
    """,
    SUPERVISORS: """
        approve_capacity reject_capacity activate_scorer roll_back_scorer approve_round return_round
        export_case erase_case erase_case_member get_retention set_retention
        list_archives make_archive download_archive
    """,
    OVERSEERS: "list_entries export_checkpoint list_trail_checks check_trail get_override_rates",
    ADMINISTRATORS: """
        get_settings change_settings list_members remove_member list_invitations
        withdraw_invitation list_former_members erase_former_member
    """,
}
# What stands for each parameter of a path, where the two have different names.
OBJECTS = {
    "affiliate": "lane",
    "case": "seated_case",
    "entry": "round_entry",
    "fiscal_year": "=2030",
    "former_member": "leaver",
    "kind": "=scores",
    "member": "membership",
    "other": "cases_arrived",
    "service": "api_service",
}

ROUTES = [
    SiteRoute("api:docs", public=True),
    SiteRoute("api:schema", public=True),
    Route("tokens:list", EVERYONE),
    Route("tokens:make", EVERYONE),
    Route("tokens:revoke", _OWNER_OR_ADMINISTRATOR, ("token",), "post"),
    *(
        ApiRoute(name, roles, tuple(OBJECTS.get(p, p) for p in OPERATIONS[name].parameters))
        for roles, names in _OPERATIONS.items()
        for name in names.split()
    ),
]


def populate(team):
    return {
        "token": make_token(actor=team.officer, name="Dashboard", days=1, read_only=True).token.pk,
        "api_service": save_service(actor=team.officer, name="Homes for tests", rule="case").pk,
    }
