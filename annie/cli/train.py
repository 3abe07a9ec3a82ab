"""`annie train`: learn a scorer from an agency's history."""

import argparse
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import estimation
from annie.cli.output import CommandFailed, add_json, note, print_result
from annie.cli.people import read_history
from annie.cli.reading import add_export_arguments, add_macro_argument, host_languages, read_macro
from annie.records.host_languages import in_words

_FIGURES = {
    "cv_log_loss": "CV log-loss",
    "training_error": "Train error",
    "error": "Error",
    "recall": "Recall",
    "precision": "Precision",
    "auc": "AUC",
    "log_loss": "Log-loss",
    "brier": "Brier",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("history", metavar="HISTORY", help="an agency export with outcomes")
    parser.add_argument("--out", metavar="SCORER", required=True, help="the file to write")
    parser.add_argument(
        "--model",
        action="append",
        choices=list(estimation.MODELS),
        metavar="KIND",
        help=f"train only this model; repeat to choose among more: {', '.join(estimation.MODELS)}",
    )
    parser.add_argument(
        "--leave-out",
        action="extend",
        nargs="+",
        default=[],
        choices=list(estimation.FEATURES),
        metavar="FEATURE",
        help=f"features not to learn from: {', '.join(estimation.FEATURES)}",
    )
    parser.add_argument(
        "--field",
        action="append",
        default=[],
        metavar="COLUMN",
        help="also learn from this column of numbers, yes or no, or categories; repeat for more",
    )
    parser.add_argument(
        "--outcome", metavar="COLUMN", help="learn this yes-or-no column instead of Employed"
    )
    parser.add_argument(
        "--seed", type=_seed, default=0, metavar="S", help="for the folds and the bootstrap"
    )
    parser.add_argument("--synthetic", action="store_true", help="mark the history as invented")
    parser.add_argument(
        "--outcome-days",
        type=_days,
        default=90,
        metavar="N",
        help="days after arrival at which an outcome is due (default: 90)",
    )
    parser.add_argument("--plots", metavar="FOLDER", help="also draw the report's plots, as SVG")
    add_macro_argument(parser)
    add_export_arguments(parser)
    add_json(parser)


def run(options: argparse.Namespace) -> None:
    out = Path(options.out)
    _check_output_path(out, [options.history, *options.macro])
    if options.plots:
        _make_folder(Path(options.plots))
    export = read_history(options.history, options)
    announced: set[str] = set()

    def progress(share: float, doing: str) -> None:
        if doing not in announced:
            announced.add(doing)
            note(f"{share:4.0%} {doing}")

    try:
        training = estimation.train(
            export.people,
            macro=read_macro(options.macro),
            leave_out=options.leave_out,
            seed=options.seed,
            on_progress=progress,
            models=options.model or estimation.MODELS,
            synthetic=options.synthetic,
            outcome_days=options.outcome_days,
            fields=export.fields,
            language=in_words(host_languages(options)),
            outcome=export.outcome and f"marked “{export.outcome}”",
        )
    except estimation.NotEnoughData as error:
        raise CommandFailed(f"{options.history}: {error}") from None
    _write(out, json.dumps(training.scorer.to_dict(), separators=(",", ":"), allow_nan=False))
    result = {"status": "ok", "scorer": str(out)} | training.report
    lines = [*_summary(training.report), f"Wrote {out}."]
    if options.plots:
        _write_plots(Path(options.plots), training.report)
        lines.append(f"Drew {len(estimation.PLOTS)} plots in {options.plots}.")
    print_result(options, result, lines)


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError("give a whole number, 0 or more")
    return int(text)


def _days(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 1000):
        raise argparse.ArgumentTypeError("give a whole number from 1 to 1000")
    return int(text)


def _check_output_path(out: Path, inputs: list[str]) -> None:
    """Refuse an unusable output path before any time is spent on training."""
    try:
        if out.is_dir() or not out.parent.is_dir():
            raise CommandFailed(f"{out}: --out needs a file's name, in a folder that exists.")
        if out.resolve() in [Path(path).resolve() for path in inputs]:
            raise CommandFailed(f"{out}: the scorer would overwrite a file that it learns from.")
    except OSError as error:
        raise _cannot_write(out, error) from None


def _write(out: Path, text: str) -> None:
    """Replace the file atomically, so that a failure leaves an earlier scorer as it was."""
    try:
        with tempfile.TemporaryDirectory(dir=out.parent) as folder:
            draft = Path(folder) / "scorer"
            draft.write_text(text, encoding="utf-8")
            draft.replace(out)
    except OSError as error:
        raise _cannot_write(out, error) from None


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise CommandFailed(f"{folder}: --plots needs a folder: {error.strerror}.") from None


def _write_plots(folder: Path, report: dict[str, Any]) -> None:
    for kind in estimation.PLOTS:
        path = folder / f"{kind}.svg"
        try:
            path.write_bytes(estimation.plot(report, kind))
        except OSError as error:
            raise CommandFailed(
                f"{path}: the scorer was written, but this plot cannot be: {error.strerror}."
            ) from None


def _cannot_write(out: Path, error: OSError) -> CommandFailed:
    return CommandFailed(f"{out}: the scorer cannot be written: {error.strerror}.")


def _summary(report: dict[str, Any]) -> Iterator[str]:
    data = report["data"]
    kind = "synthetic outcomes" if report["synthetic"] else "outcomes"
    yield (
        f"Learned from {data['people']:,} {kind} in {data['families']:,} families. From Error on, "
        f"the figures are for the {data['held_out']['people']:,} held out."
    )
    yield "\n" + "Model".ljust(22) + "".join(f"  {title:>5}" for title in _FIGURES.values())
    for model in report["models"]:
        cells = (
            ("-" if model[key] is None else f"{model[key]:.3f}").rjust(2 + max(len(title), 5))
            for key, title in _FIGURES.items()
        )
        yield model["label"].ljust(22) + "".join(cells)
    yield f"\n{report['choice']}"
    yield f"{report['verdict']['headline']} {report['verdict']['detail']}"
    if report["uncertainty"]:
        yield report["uncertainty"]["summary"]
    yield from (f"Warning: {warning}" for warning in report["warnings"])
