// [data-rows] holds a formset, with a <template> of its empty form.

/** Add an empty row, and return it. */
export function appendRow(rows) {
  const prefix = rows.dataset.rows;
  const total = rows.querySelector(`[name="${prefix}-TOTAL_FORMS"]`);
  const template = rows.querySelector(":scope > template");
  const html = template.innerHTML.replaceAll(`${prefix}-__prefix__`, `${prefix}-${total.value}`);
  template.insertAdjacentHTML("beforebegin", html);
  total.value = Number(total.value) + 1;
  return template.previousElementSibling;
}
