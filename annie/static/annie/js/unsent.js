// Puts back what was typed into a form that a sign-in interrupted. It never sends the form.
import { appendRow } from "./rows.js";

const OF_THIS_SIGN_IN = ["csrfmiddlewaretoken", "form_stamp"];

/** Call it before a page's own scripts, so that they start from the restored values. */
export function restoreUnsentForm() {
  const notice = document.getElementById("unsent");
  if (!notice) return;
  const fields = new Map(Object.entries(JSON.parse(document.getElementById("unsent-fields").textContent)));
  const form = formFor(notice.dataset.action, fields);
  if (!form) return;
  addRows(form, fields);
  const restored = fill(form, fields);
  for (const row of form.querySelectorAll("[data-row]")) {
    row.hidden = Boolean(fields.get(`${row.dataset.row}-DELETE`)?.[0]);
  }
  for (const item of notice.querySelectorAll("[data-name]")) {
    if (restored.has(item.dataset.name)) item.remove();
  }
  if (!notice.querySelector("[data-name]")) notice.querySelector("[data-left]")?.remove();
  notice.querySelector("[data-restored]").hidden = false;
  // Beside the form, which may be far down a long page.
  if (form.querySelector("textarea") && form.getBoundingClientRect().bottom > innerHeight) {
    form.before(notice);
    notice.scrollIntoView({ block: "center" });
  }
}

// Read from attributes, because a field named "action" hides the form's property of that name.
function formFor(action, fields) {
  const pathOf = (address) => new URL(address, location.href).pathname;
  const targets = (form) => [
    form.getAttribute("hx-post") ?? form.getAttribute("action") ?? "",
    ...[...form.elements].flatMap((control) => control.getAttribute("formaction") ?? []),
  ];
  const known = (form) => [...form.elements].filter((control) => fields.has(control.name)).length;
  return [...document.querySelectorAll("form[method=post], form[hx-post]")]
    .filter((form) => targets(form).some((target) => pathOf(target) === pathOf(action)))
    .sort((one, other) => known(other) - known(one))[0];
}

function addRows(form, fields) {
  // Outer formsets have the shorter names, and their rows hold the inner ones.
  const totals = [...fields.keys()].filter((name) => name.endsWith("-TOTAL_FORMS"));
  for (const name of totals.sort((one, other) => one.length - other.length)) {
    const rows = form.querySelector(`[data-rows="${CSS.escape(name.replace("-TOTAL_FORMS", ""))}"]`);
    const wanted = Math.min(Number(fields.get(name)[0]), 1000);
    while (rows && Number(form.elements[name].value) < wanted) appendRow(rows);
  }
}

// Hidden fields go back too, so that a colleague's change in the meantime is still noticed.
// Returns the names whose every value found its place.
function fill(form, fields) {
  const left = new Map([...fields].map(([name, values]) => [name, [...values]]));
  const take = (name, value) => {
    const at = left.get(name)?.indexOf(value) ?? -1;
    return at >= 0 && Boolean(left.get(name).splice(at, 1));
  };
  const shown = (control) => `${control.checked} ${control.value}`;
  for (const control of form.elements) {
    const { name, type } = control;
    if (!name || OF_THIS_SIGN_IN.includes(name) || ["password", "file", "fieldset"].includes(type)) continue;
    const before = shown(control);
    if (type === "submit") take(name, control.value);
    else if (type === "checkbox") control.checked = take(name, control.value);
    else if (!fields.has(name) && type !== "select-multiple") continue;
    else if (type === "radio") control.checked = take(name, control.value);
    else if (control.options) for (const option of control.options) option.selected = take(name, option.value);
    else if (left.get(name).length) control.value = left.get(name).shift();
    if (shown(control) !== before) control.closest("details")?.setAttribute("open", "");
  }
  return new Set([...left.keys()].filter((name) => !left.get(name).length));
}
