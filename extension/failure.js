// What a page shows when the viewer has crashed or could not start. It cannot be Rust: the WASM is dead by then.

/** Laying out more text than this would freeze the tab. Saving gives all of it. */
const MAX_SHOWN_CHARACTERS = 500_000;

/**
 * @param {unknown} reason
 * @param {string} source The spec's text, if it had been read.
 */
export function showFailure(reason, source) {
  if (document.querySelector('[data-part="crash"]')) return;
  const message = typeof reason === "object" && reason && "message" in reason ? reason.message : reason;
  const card = element("main", "sl-host-card");
  card.dataset.part = "crash";
  card.append(
    element("h1", "", "Speclens has stopped"),
    element("p", "", "This is a fault in Speclens. Reloading the page starts it again."),
    element("pre", "sl-host-detail", String(message)),
  );
  if (source) card.append(sourceActions(source));
  const root = element("div", "sl-root sl-host");
  root.append(card);
  document.body.replaceChildren(root);
  document.body.hidden = false;
  document.documentElement.dataset.speclens = "error";
}

/** @param {string} source */
function sourceActions(source) {
  const show = element("button", "sl-button", "Show the source");
  show.dataset.action = "show-source";
  const save = element("a", "sl-button", "Save the source");
  save.href = URL.createObjectURL(new Blob([source], { type: "application/octet-stream" }));
  save.download = /^\s*\{/.test(source) ? "openapi.json" : "openapi.yaml";
  const actions = element("div", "sl-host-actions");
  actions.append(show, save);
  show.addEventListener("click", () => {
    const rest = source.length > MAX_SHOWN_CHARACTERS ? "\n… Save the source to see the rest." : "";
    const text = element("pre", "sl-host-detail", source.slice(0, MAX_SHOWN_CHARACTERS) + rest);
    text.tabIndex = 0;
    actions.after(text);
    show.remove();
    text.focus();
  });
  return actions;
}

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {string} className
 */
function element(name, className, textContent = "") {
  return Object.assign(document.createElement(name), { className, textContent });
}
