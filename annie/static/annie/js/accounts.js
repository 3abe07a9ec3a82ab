import { toast } from "./toast.js";

const button = document.querySelector("[data-copy]");
button.addEventListener("click", async () => {
  const field = document.getElementById(button.dataset.copy);
  const noun = button.dataset.noun ?? "link";
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    toast(`The ${noun} is copied.`);
  } catch {
    // Browsers offer no clipboard to a page on plain http.
    toast(`Press Ctrl+C to copy the ${noun}.`);
  }
});
