// The case list's selection, the rows of a case's form, and a guard on unsaved typing.
import { appendRow } from "./rows.js";

function watchSelection(form) {
  const boxes = [...form.querySelectorAll("[name=case]")];
  const tally = form.querySelector("[data-tally]");
  const atRest = tally.textContent;
  const everything = form.querySelector("[name=all]");
  const wholePage = form.querySelector("[data-check-all]");

  function show() {
    const ticked = boxes.filter((box) => box.checked);
    const all = everything?.checked;
    const count = all ? Number(form.dataset.selection) : ticked.length;
    tally.textContent = count ? `${count.toLocaleString("en")} of ${atRest} selected` : atRest;
    wholePage.checked = ticked.length === boxes.length;
    wholePage.indeterminate = ticked.length > 0 && !wholePage.checked;
    for (const button of form.querySelectorAll("[data-for]")) {
      const statuses = button.dataset.for.split(" ");
      button.disabled = !all && !ticked.some((box) => statuses.includes(box.dataset.status));
    }
  }

  let last;
  form.addEventListener("click", ({ target, shiftKey }) => {
    if (target.name !== "case") return;
    const here = boxes.indexOf(target);
    if (shiftKey && last !== undefined) {
      const range = boxes.slice(Math.min(last, here), Math.max(last, here) + 1);
      for (const box of range) box.checked = target.checked;
    }
    last = here;
  });
  form.addEventListener("change", ({ target }) => {
    if (target === everything || target === wholePage) {
      for (const box of boxes) box.checked = target.checked;
    }
    if (everything && !target.checked) everything.checked = false;
    show();
  });
  addEventListener("pageshow", show);
  show();
}

function addRow(rows) {
  const row = appendRow(rows);
  // Most families share a nationality.
  const nationality = row.querySelector("[name$=-nationality]");
  if (nationality) nationality.value = rows.querySelector("[name$=-nationality]").value;
  row.querySelector("select, input:not([type=hidden])").focus();
}

function removeRow(row) {
  row.querySelector(`[name="${row.dataset.row}-DELETE"]`).value = "on";
  row.hidden = true;
  row.parentElement.querySelector(":scope > [data-add]").focus();
}

function guard(form) {
  let unsaved = false;
  form.addEventListener("input", () => (unsaved = true));
  form.addEventListener("submit", () => (unsaved = false));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
}

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-add]")) addRow(target.closest("[data-rows]"));
  if (target.closest("[data-remove]")) removeRow(target.closest("[data-row]"));
});
document.querySelectorAll("[data-selection]").forEach(watchSelection);
document.querySelectorAll("[data-guard]").forEach(guard);
