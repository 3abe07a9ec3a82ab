"""The part of the manual that each page of Annie links to."""

from django.urls import reverse

FIRST_PAGE = "getting-started"

# Each key is a page in docs/, with a heading's anchor or without. Its value names the routes that
# link there. A name that ends in a colon stands for the rest of that namespace.
PARTS = {
    "getting-started": "start manual:",
    "getting-started#set-up": "set_up",
    "getting-started#today": "home accounts:notifications jobs:",
    "imports": "imports:list",
    "imports#the-steps": "imports:",
    "imports#words-that-annie-does-not-know": "imports:words imports:remembered_words",
    "fields": "fields:",
    "fields#make-a-field-in-an-import": "imports:new_fields",
    "cases#affiliates": "affiliates: cases:affiliate",
    "fields#supports-from-a-field": (
        "affiliates:supports affiliates:add_support affiliates:edit_support affiliates:offers"
    ),
    "fields#counted-services-from-a-field": "affiliates:add_service affiliates:edit_service",
    "cases#capacity": "cases:capacity affiliates:ask",
    "cases#a-cases-life": "cases:",
    "cases#transfers": "cases:transfer",
    "cases#ties-cross-references-and-exclusions": (
        "cases:tie cases:exclude cases:lift cases:link cases:unlink"
    ),
    "cases#define-your-own-outcomes": (
        "cases:outcome_kinds cases:define_outcome cases:change_outcome"
    ),
    "cases#outcomes": "cases:outcomes",
    "cases#who-did-what": "cases:access",
    "wishes#record-a-familys-wishes": "cases:wishes",
    "wishes#ask-what-matters": "cases:what_matters",
    "wishes#choose-the-share": "placements:trade_off placements:work_out_trade_off",
    "wishes#print-an-interview-sheet": "cases:interview_sheet",
    "rounds": "placements:list",
    "rounds#start": "placements:create placements:add_cases",
    "rounds#the-rules": "placements:rules",
    "rounds#work-the-board": "placements:",
    "fairness#choose-the-groups": "placements:fairness",
    "rounds#submit": "placements:submit",
    "reasons#the-familys-page": "placements:for_family",
    "reasons#objections": "placements:record_objection placements:answer_objection",
    "referrals": "referrals:list",
    "referrals#for-an-affiliates-staff": "referrals:",
    "referrals#a-tied-case-that-is-declined": "referrals:decide",
    "referrals#propose-a-change": (
        "referrals:own_affiliates referrals:own_affiliate referrals:propose_capacity "
        "referrals:propose_supports referrals:propose_pause referrals:propose_resuming"
    ),
    "referrals#decide-a-proposal": "referrals:proposals referrals:proposal",
    "referrals#the-report-on-answers": "reports:answers",
    "referrals#tasks": "referrals:tasks",
    "referrals#edit-the-checklist": (
        "referrals:checklist referrals:add_item referrals:change_item referrals:remove_item"
    ),
    "referrals#record-an-arrival-and-outcomes": (
        "referrals:record_arrival referrals:correct_arrival referrals:outcomes"
    ),
    "referrals#travel": "referrals:travel referrals:travel_changes",
    "referrals#the-calendar-of-arrivals": "referrals:calendar",
    "training": "scoring:list",
    "training#train": "scoring:train",
    "training#read-its-page": "scoring:",
    "training#activate-and-roll-back": "scoring:activate scoring:roll_back",
    "training#see-why-a-case-scores-as-it-does": "scoring:explain scoring:chances",
    "reports#the-year-at-a-glance": "reports:year",
    "reports#backtests": "reports:backtests reports:new_backtest reports:backtest",
    "oversight#review-a-round": "placements:review placements:decide",
    "oversight#approve-capacity": "affiliates:requests",
    "oversight#find-out-what-happened": "reports: placements:history placements:replay",
    "oversight#override-rates": "reports:overrides",
    "privacy": "privacy:",
    "privacy#exporting-one-case": "privacy:case privacy:export",
    "privacy#erasing": "privacy:erase privacy:erase_member",
    "privacy#former-staff": "privacy:former_members privacy:erase_former",
    "privacy#retention": "privacy:retention",
    "administering#members": "accounts: join",
    "administering#settings": "accounts:settings",
    "administering#email-and-backups": "accounts:email_and_backups accounts:send_test_email",
    "administering#your-own-account": (
        "account account_login account_logout account_reauthenticate account_change_password "
        "account_reset_password choose_password resume_form connect_sso mfa_authenticate "
        "mfa_reauthenticate mfa_activate_totp mfa_deactivate_totp mfa_view_recovery_codes "
        "mfa_generate_recovery_codes openid_connect_login openid_connect_callback"
    ),
    "api#tokens": "tokens:",
    "api": "api:",
}
PART_BY_ROUTE = {route: part for part, routes in PARTS.items() for route in routes.split()}


def part_for(route: str) -> str | None:
    namespace, colon, _ = route.partition(":")
    return PART_BY_ROUTE.get(route) or PART_BY_ROUTE.get(namespace + colon)


def manual_url(route: str) -> str:
    """Return the address of a route's part. An error page may have no route, and gets the start."""
    page, mark, anchor = (part_for(route) or FIRST_PAGE).partition("#")
    return reverse("manual:page", args=[page]) + mark + anchor
