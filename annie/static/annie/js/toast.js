/**
 * Show a message until it is dismissed or has had time to be read. It is always plain text.
 * `buttons` gives a function for each label, in place of Dismiss.
 */
export function toast(text, link, buttons) {
  const toasts = document.getElementById("toasts");
  for (const old of [...toasts.children]) if (old.dataset.text === text) old.remove();

  const box = document.createElement("div");
  box.className = "toast";
  box.dataset.text = text;
  box.append(Object.assign(document.createElement("p"), { textContent: text }));
  if (link) {
    box.append(Object.assign(document.createElement("a"), { href: link.url, textContent: link.text }));
  }
  for (const [label, run] of Object.entries(buttons ?? { Dismiss() {} })) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: label });
    button.addEventListener("click", () => {
      box.remove();
      run();
    });
    box.append(button);
  }
  toasts.append(box);
  if (!link && !buttons) setTimeout(() => box.remove(), 12000);
}

/** Say why a request made in the background came to nothing. */
export function toastFailure(status, text, signInUrl) {
  if (status === 401) toast("You have been signed out.", { url: signInUrl, text: "Sign in again" });
  else if (status === 409 || status === 507) toast(text);
  else if (status === 0) toast("Annie cannot be reached. Check your connection.");
  else if (status === 403) toast("That was not allowed. Reload the page and try again.");
  else toast("Something went wrong, and nothing was saved. Reload the page and try again.");
}
