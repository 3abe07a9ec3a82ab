// Search and filters hide tiles on the page; affiliates stay, so that all remain drop targets.
import { board } from "./tiles.js";

const find = document.getElementById("find");
const only = document.getElementById("only");
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

export function filter() {
  const words = folded(find.value).split(/[\s,]+/).filter(Boolean);
  const tiles = [...board.querySelectorAll("[data-case]")];
  for (const tile of tiles) {
    const text = folded(tile.dataset.text);
    const marked = !only.value || tile.classList.contains(only.value);
    tile.hidden = !(marked && words.every((word) => text.includes(word)));
  }
  const visible = tiles.filter((tile) => !tile.hidden);
  const found = document.getElementById("found");
  const count = words.length || only.value ? `${visible.length} of ${tiles.length} cases` : "";
  if (found.textContent !== count) found.textContent = count;
  return visible;
}

const filterAndShow = () => filter()[0]?.scrollIntoView({ block: "nearest" });
find.addEventListener("input", filterAndShow);
only.addEventListener("change", filterAndShow);
document.getElementById("compact")?.addEventListener("change", ({ target }) => {
  board.classList.toggle("compact", target.checked);
});

// Each press goes on to the next case or affiliate that breaks a rule.
let presses = 0;
board.addEventListener("click", ({ target }) => {
  if (!target.closest("#show-broken")) return;
  find.value = only.value = "";
  filter();
  const broken = board.querySelectorAll(".broken, .lane:has(.remarks .bad)");
  broken[presses++ % broken.length]?.scrollIntoView({ block: "center" });
});
