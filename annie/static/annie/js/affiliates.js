// A <textarea data-chips="datalist id"> holds one name a line. It is shown as removable chips.
function showAsChips(store) {
  const box = Object.assign(document.createElement("div"), { className: "chips" });
  const input = Object.assign(document.createElement("input"), {
    id: store.id, placeholder: "Type one and press Enter", autocomplete: "off",
  });
  for (const name of ["aria-describedby", "aria-invalid"]) {
    if (store.hasAttribute(name)) input.setAttribute(name, store.getAttribute(name));
  }
  if (store.dataset.chips) input.setAttribute("list", store.dataset.chips);
  const names = new Set();

  function add(text) {
    for (const name of text.split(/[\n\t;]/).map((each) => each.trim())) {
      if (!name || names.has(name)) continue;
      names.add(name);
      const chip = Object.assign(document.createElement("button"), {
        type: "button", className: "button small", textContent: `${name} ×`,
      });
      chip.setAttribute("aria-label", `Remove ${name}`);
      chip.addEventListener("click", () => {
        names.delete(name);
        chip.remove();
        input.focus();
      });
      input.before(chip);
    }
  }

  function addTyped() {
    add(input.value);
    input.value = "";
  }

  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    addTyped();
  });
  // When a suggestion is picked, browsers report either no input type or a replacement.
  input.addEventListener("input", ({ inputType }) => {
    if (input.list && (inputType ?? "insertReplacementText") === "insertReplacementText") addTyped();
  });
  // A column pasted from a spreadsheet becomes one chip for each line.
  input.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    if (!/[\n\t;]/.test(text)) return;
    event.preventDefault();
    add(text);
  });
  store.form.addEventListener("submit", () => {
    addTyped();
    store.value = [...names].join("\n");
  });

  store.removeAttribute("id");
  store.hidden = true;
  store.after(box);
  box.append(input);
  add(store.value);
}

document.querySelectorAll("textarea[data-chips]").forEach(showAsChips);

// <button data-needs="note"> makes that field required for this button alone.
document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  const needed = button?.form?.querySelector("[data-needs]")?.dataset.needs;
  if (needed) button.form.elements[needed].required = button.dataset.needs === needed;
});

// <div data-for-fields="size own_rent"> is shown while the form's `field` is one of those.
for (const part of document.querySelectorAll("[data-for-fields]")) {
  const chosen = part.closest("form").elements.field;
  const follow = () => { part.hidden = !part.dataset.forFields.split(" ").includes(chosen.value); };
  chosen.addEventListener("change", follow);
  follow();
}
