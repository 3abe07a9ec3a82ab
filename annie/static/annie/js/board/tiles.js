// Where tiles sit: where the server last put them, unless an unanswered move says otherwise.

export const board = document.getElementById("board");
export const tileOf = (id) => document.getElementById(`case-${id}`);

/** The tile and those cross-referenced with it. */
export function groupOf(tile) {
  const { group } = tile.dataset;
  return group ? [...board.querySelectorAll(`[data-group="${group}"]`)] : [tile];
}

/** Where the user sees it: an affiliate's id, or "" for the tray. */
export const placeOf = (tile) => tile.closest("[data-place]")?.dataset.place ?? tile.dataset.at;

export function positionTiles(unanswered) {
  const moving = new Map();
  for (const act of unanswered) {
    const tile = act.action === "move" && tileOf(act.case);
    if (tile) for (const each of groupOf(tile)) moving.set(each, act.to);
  }
  for (const tile of board.querySelectorAll(".tile")) {
    tile.classList.toggle("pending", moving.has(tile));
    const place = moving.get(tile) ?? tile.dataset.at;
    const list = place !== placeOf(tile) && board.querySelector(`[data-place="${place}"]`);
    if (!list) continue;
    const next = [...list.children].find((other) => +other.dataset.order > +tile.dataset.order);
    list.insertBefore(tile, next ?? null);
  }
}

let atKeyboard = false;
addEventListener("keydown", () => (atKeyboard = true));
addEventListener("pointerdown", () => (atKeyboard = false));

/** Run `change`, and give the focus back to whatever has taken the focused element's place. */
export function keepingFocus(change) {
  const id = document.activeElement?.id;
  change();
  // Follow a tile for someone at the keyboard, but never scroll the board from under a pointer.
  const preventScroll = !atKeyboard;
  if (id && document.activeElement?.id !== id) document.getElementById(id)?.focus({ preventScroll });
}

/** Highlight a tile's cross-references, and the affiliate that they are tied to. */
export function highlightLinks(tile) {
  if (!board.dataset.url) return;
  for (const old of board.querySelectorAll(".lit")) old.classList.remove("lit");
  if (!tile?.matches(".linked")) return;
  for (const each of groupOf(tile)) {
    each.classList.add("lit");
    if (!each.dataset.tie) continue;
    for (const lane of board.querySelectorAll(`[data-drop="${each.dataset.tie}"]`)) lane.classList.add("lit");
  }
}
