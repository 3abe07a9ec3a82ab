"""Settings of the two libraries behind the API. `annie.settings` imports them."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["annie.api.framework.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "annie.api.framework.parsers.AlwaysJson",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "annie.api.framework.errors.exception_handler",
    "DATE_INPUT_FORMATS": ["%Y-%m-%d"],
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Annie",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "DESCRIPTION": (
        "Make a token under **API tokens** in the menu with your name, and send it as "
        "`Authorization: Bearer …`. It acts as you, in one agency, and the trail names it.\n\n"
        "Version 1 only grows: expect new operations, new fields in answers, and new values in "
        "their lists of choices."
    ),
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
        "annie.api.framework.schema.make_components_strict",
    ],
}
