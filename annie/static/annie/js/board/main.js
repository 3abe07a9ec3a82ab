import "./filter.js";
import "./controls.js";
import "./drag.js";
import { runSyncLoop } from "./sync.js";
import { board, highlightLinks } from "./tiles.js";

for (const name of ["mouseover", "focusin"]) {
  board.addEventListener(name, ({ target }) => highlightLinks(target.closest(".tile")));
}

// A replay is not synchronised with the server. It opens at the case that its entry is about.
if (board.dataset.url) runSyncLoop();
else board.querySelector(".tile.lit")?.scrollIntoView({ block: "nearest" });
