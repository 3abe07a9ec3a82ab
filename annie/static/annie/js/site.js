// Behaviour that every page has.
import { toastFailure } from "./toast.js";
import { restoreUnsentForm } from "./unsent.js";

function switchTheme() {
  const root = document.documentElement;
  const dark = root.dataset.theme
    ? root.dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  localStorage.theme = root.dataset.theme = dark ? "light" : "dark";
}

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(target)) menu.open = false;
  }
  if (target.closest("[data-switch-theme]")) switchTheme();
  if (target.closest("[data-print]")) print();
});

// A double click would send a form twice, and a note cannot be taken off the trail.
document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (event.detail > 1 && button?.form?.matches("[method=post]:not(#board *)")) event.preventDefault();
});

document.addEventListener("keydown", ({ key }) => {
  const menu = key === "Escape" && document.querySelector("details.menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

// <input type="checkbox" data-check-all="case"> ticks every box named "case" in its form.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.checkAll) return;
  for (const box of target.form.elements) {
    if (box.name === target.dataset.checkAll) box.checked = target.checked;
  }
});

for (const name of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(name, ({ detail: { xhr } }) => {
    toastFailure(xhr.status, xhr.responseText, xhr.getResponseHeader("Annie-Sign-In"));
  });
}

for (const input of document.querySelectorAll("[data-own-time-zone]")) {
  input.value = Intl.DateTimeFormat().resolvedOptions().timeZone ?? "";
}

restoreUnsentForm();
document.querySelector("[aria-invalid=true]")?.focus();
