import "./filter.js";
import "./controls.js";
import "./drag.js";
import { keepInStep } from "./sync.js";
import { board, lightUp } from "./tiles.js";

for (const name of ["mouseover", "focusin"]) {
  board.addEventListener(name, ({ target }) => lightUp(target.closest(".tile")));
}

// A replay has no address to keep in step with. It opens at the case that its entry is about.
if (board.dataset.url) keepInStep();
else board.querySelector(".tile.lit")?.scrollIntoView({ block: "nearest" });
