"""What the board shows, and a screen reader says, after an act."""

from annie.placements.services.board_editor import BoardChange

_FIXED_TEXTS = {
    "optimise": "Optimising.",
    "rescore": "Rescored.",
    "undo": "Undone.",
    "redo": "Redone.",
    "restore": "Back to the recommendation.",
    "limits": "Capacity changed for this round.",
    "remove": "Taken out of this round.",
}


def announcement(action: str, change: BoardChange) -> str:
    before, after = change.before, change.after
    changed = [pk for pk, each in after.positions.items() if before.positions.get(pk) != each]
    if action in _FIXED_TEXTS:
        text = _FIXED_TEXTS[action]
    elif not changed:
        return "Nothing changed."
    else:
        cases = ", ".join(after.facts.cases[pk].number for pk in changed[:3])
        who = f"Case {cases}" if len(changed) <= 3 else f"{len(changed)} cases"
        place = after.place_name(after.positions[changed[0]].affiliate)
        done = f"moved to {place}" if action == "move" else f"{action.removesuffix('_all')}ed"
        text = f"{who} {done}."
    if after.scored and before.placements != after.placements:
        text += f" Expected {after.round.outcome.counted}: {after.report.expected_employed:.2f}."
    if (wishes := after.wish_figures) and before.placements != after.placements:
        text += f" First choices: {wishes.first_choices} of {wishes.cases}."
    known = {breach.message for breach in before.report.breaches}
    new = [breach.message for breach in after.report.breaches if breach.message not in known]
    return " ".join([text, *new[:3]])
