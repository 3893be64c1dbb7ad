// Puts the text where Edge's JSON viewer is reported to have it, before the page has loaded.

if (new URLSearchParams(location.search).get("how") === "hidden-div") {
  const move = () => {
    const holder = Object.assign(document.createElement("div"), { hidden: true });
    const pre = document.querySelector("pre");
    holder.append(...pre.childNodes);
    pre.replaceWith(
      holder,
      Object.assign(document.createElement("div"), { className: "formatted", textContent: "{…}" }),
    );
    document.documentElement.dataset.formatted = "";
  };
  addEventListener("readystatechange", move, { once: true, capture: true });
}
