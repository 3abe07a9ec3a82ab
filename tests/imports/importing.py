"""Taking a file through an import's steps, as a user who accepts each guess."""

from annie.imports.models import Import, Upload
from annie.imports.selectors import active_job
from annie.imports.services import steps
from tests.factories import run_job


def upload_of(import_):
    return Upload.objects.get(import_of=import_)


def settled(import_):
    """The import once any job on it has run."""
    if job := active_job(import_):
        job = run_job(job)
        assert job.state == "done", job.error
    return Import.objects.get(pk=import_.pk)


def uploaded(team, kind, content):
    content = content.encode() if isinstance(content, str) else content
    return settled(steps.start_import(actor=team.officer, kind=kind, name="file", content=content))


def previewed(team, kind, content, **headers):
    import_ = uploaded(team, kind, content)
    guessed = {each["name"]: each["guess"] or "" for each in upload_of(import_).survey["headers"]}
    mapping = guessed | headers
    return settled(steps.confirm_columns(actor=team.officer, import_=import_, mapping=mapping))


def commit(team, import_):
    return steps.commit_import(actor=team.officer, import_=import_, revision=import_.revision)


def imported(team, kind, content):
    import_ = previewed(team, kind, content)
    assert import_.state == "ready", upload_of(import_).preview
    commit(team, import_)
    import_ = settled(import_)
    assert import_.state == "committed"
    return import_


def verdicts(import_):
    return tuple(import_.counts[key] for key in ("new", "changed", "unchanged", "errors"))


def messages(import_, tab):
    return [each["message"] for each in upload_of(import_).preview[tab]]
