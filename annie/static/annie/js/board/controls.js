// Buttons, the drawer and keys: everything that dragging does, for keyboard and touch.
import { toastFailure } from "../toast.js";
import { request, saved, send } from "./sync.js";
import { placeOf } from "./tiles.js";

const drawer = document.getElementById("drawer");
let opener = "";

async function openDrawer(link) {
  opener = link.id;
  await saved();
  const response = await request(link.href).catch(() => null);
  const html = await response?.text();
  if (!response?.ok) return toastFailure(response?.status ?? 0, html, response?.headers.get("Annie-Sign-In"));
  htmx.swap("#drawer-body", html, { swapStyle: "innerHTML", settleDelay: 0 });
  drawer.showModal();
  drawer.scrollTop = 0;
}

function closeDrawer() {
  if (!drawer.open) return;
  drawer.close();
  document.getElementById(opener)?.focus();
}

function act(button) {
  if (button.ariaDisabled === "true") return;
  const tile = button.closest("[data-case]");
  const panel = button.closest("[data-for]");
  const subject = tile
    ? { case: tile.dataset.case, at: placeOf(tile) }
    : panel && { case: panel.dataset.for, at: panel.dataset.at };
  closeDrawer();
  button.closest("details.menu")?.removeAttribute("open");
  const release = button.id === "optimise" && document.getElementById("keep-moves")?.checked === false;
  send({ action: button.dataset.act, to: button.dataset.to ?? "", ...subject, ...(release && { moves: "release" }) });
}

document.addEventListener("click", async (event) => {
  const { target } = event;
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (target.closest("[data-close]")) closeDrawer();
  if (target.closest("button[data-act]")) act(target.closest("button"));
  const link = target.closest("a[data-panel], a#submit");
  if (!link) return;
  event.preventDefault();
  if (link.id !== "submit") return openDrawer(link);
  await saved();
  location.assign(link.href);
});

drawer.addEventListener("submit", (event) => {
  event.preventDefault();
  closeDrawer();
  send({ action: event.target.dataset.act, ...Object.fromEntries(new FormData(event.target)) });
});

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input, select, textarea") || drawer.open) return;
  const key = event.key.toLowerCase();
  const command = event.ctrlKey || event.metaKey;
  if (!command || (key !== "z" && key !== "y") || !document.getElementById("undo")) return;
  event.preventDefault();
  send({ action: key === "z" && !event.shiftKey ? "undo" : "redo" });
});
