// Does to a page what JSON formatters do. `?how=` names the way, and `&late` waits until Speclens has drawn.

const query = new URLSearchParams(location.search);
const pre = document.querySelector("body > pre");
const make = (name, properties) => Object.assign(document.createElement(name), properties);
const tree = () => make("div", { className: "formatted", textContent: "{…}", style: "position: fixed; inset: 0" });

const WAYS = {
  move() {
    const raw = make("div", { className: "formatted" });
    raw.append(pre);
    document.body.append(tree(), raw);
  },
  remove() {
    pre.remove();
    document.documentElement.append(tree());
  },
  empty() {
    if (pre.firstChild) pre.firstChild.data = "";
    pre.replaceChildren();
    document.body.prepend(tree());
  },
  replace() {
    document.body.replaceChildren(tree(), make("pre", { className: "formatted", textContent: "{}" }));
  },
  wrap() {
    const raw = make("div", { hidden: true });
    raw.append(...document.body.childNodes);
    document.body.append(raw, tree());
  },
  rebuild() {
    document.documentElement.replaceChildren(make("head"), make("body"));
    document.body.append(tree(), "loose text");
  },
};

function format() {
  WAYS[query.get("how")]();
  document.head.append(make("style", { textContent: "h1, h2, input { font-size: 40px; background: #ff0 }" }));
  document.body.style.cssText = "margin: 30px; overflow: hidden";
  document.documentElement.dataset.formatted = "";
}

if (query.get("how") in WAYS) {
  if (query.has("late")) addEventListener("format", format);
  else format();
}
