// The browser's own drag and drop. While a tile is held, every affiliate shows its score there.
import { holdUntil, request, send } from "./sync.js";
import { board, groupOf, placeOf } from "./tiles.js";

let drag = null;

board.addEventListener("dragstart", (event) => {
  const tile = event.target.closest?.(".tile[draggable=true]");
  if (!tile) return;
  event.dataTransfer.effectAllowed = "move";
  event.dataTransfer.setData("application/x-annie-case", tile.dataset.case);
  drag = { tile };
  holdUntil(new Promise((resolve) => (drag.release = resolve)));
  for (const each of groupOf(tile)) each.classList.add("dragged");
  preview(drag).catch(() => {}); // A drag works without its preview.
});

for (const name of ["dragenter", "dragover"]) {
  board.addEventListener(name, (event) => {
    const target = drag && event.target.closest?.("[data-drop]");
    for (const old of board.querySelectorAll("[data-drop].over")) if (old !== target) old.classList.remove("over");
    if (!target) return;
    event.preventDefault();
    target.classList.add("over");
  });
}

board.addEventListener("drop", (event) => {
  const target = drag && event.target.closest?.("[data-drop]");
  if (!target) return;
  event.preventDefault();
  const { tile } = drag;
  finish();
  const [at, to] = [placeOf(tile), target.dataset.drop];
  if (at !== to) send({ action: "move", case: tile.dataset.case, at, to });
});

board.addEventListener("dragend", finish);

function finish() {
  drag?.release();
  drag = null;
  for (const each of board.querySelectorAll(".dragged, [data-drop].over")) each.classList.remove("dragged", "over");
  for (const slot of board.querySelectorAll("[data-preview]")) slot.replaceChildren();
}

async function preview(current) {
  const response = await request(`${board.dataset.url}cases/${current.tile.dataset.case}/preview/`);
  const choices = await response.json();
  if (drag !== current) return;
  const part = (tag, textContent, className = "") => Object.assign(document.createElement(tag), { textContent, className });
  for (const slot of board.querySelectorAll("[data-preview]")) {
    const { score, change, rank, verdict, tone } = choices[slot.dataset.preview];
    const figures = score ? [part("b", score), part("i", change)] : [];
    if (rank) figures.unshift(part("span", rank, "rank"));
    slot.replaceChildren(...figures, part("span", verdict, `badge ${tone}`));
  }
}
