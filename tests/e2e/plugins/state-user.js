import React from "react";

const h = React.createElement;
const seen = [];

class Notes extends React.Component {
  state = { text: "", mounted: false, updates: [] };

  componentDidMount() {
    this.setState({ mounted: true });
  }

  render() {
    const { text, mounted } = this.state;
    return h(
      React.Fragment,
      null,
      text.length % 2 === 1 && h("i", null, "odd"),
      h("input", {
        id: "notes",
        value: text,
        onChange: (event) => this.setState({ text: event.target.value.toUpperCase() }),
      }),
      h("p", { id: "echo" }, `${mounted} ${text} ${this.props.since.getFullYear()}`),
    );
  }
}

function Choice() {
  const [choice, setChoice] = React.useState("b");
  const [history, remember] = React.useReducer((all, next) => all + next, "");
  React.useEffect(() => remember(choice), [choice]);
  const names = choice === "b" ? ["a", "b"] : ["b", "a"];
  const options = names.map((name) => h("option", { key: name, value: name }, name));
  return [
    h("select", { id: "choice", value: choice, onChange: (event) => setChoice(event.target.value) }, options),
    h("p", { id: "history" }, history),
  ];
}

export default (system) => {
  const builtInFilter = system.fn.opsFilter;
  return {
    fn: {
      opsFilter: (tags, text) =>
        text.startsWith("/")
          ? tags
              .map((tag) => tag.update("operations", (all) => all.filter((it) => it.get("path") === text)))
              .filter((tag) => tag.get("operations").size > 0)
          : builtInFilter(tags, text),
    },
    statePlugins: {
      extending: { actions: { addTen: () => system.tallyActions.add(10) } },
      tally: {
        wrapActions: { add: (original) => (amount) => original(amount * 2) },
        wrapSelectors: {
          total:
            (original) =>
            (state, ...rest) =>
              `${original(state, ...rest)}/${state.size}`,
        },
      },
      layout: {
        wrapActions: { show: (original) => (place, shown) => place[2] !== "locked" && original(place, shown) },
      },
      spec: {
        wrapActions: { updateSpec: (original) => (text) => original(text.replace("Test API", "Changed API")) },
        wrapSelectors: { url: (original) => (state) => `${original()}?${state.get("url") === original()}` },
      },
    },
    wrapComponents: {
      Amount: (Original) => (props) => h(Original, props, ` ${props.unit}`),
      info: (Original) =>
        class extends React.Component {
          render() {
            const { getComponent, tallyActions, tallySelectors, layoutActions, specSelectors, fn } = this.props;
            const button = (id, onClick) => h("button", { id, onClick }, id);
            seen.push(getComponent("nothing", false, { failSilently: true }));
            const facts = [
              this.props.info.get("version"),
              specSelectors.specJson().getIn(["paths", "/a", "get", "tags", 0]),
              system.getConfigs().docExpansion,
              seen[0],
            ];
            return h(
              "div",
              null,
              h(Original, this.props),
              h("p", { id: "facts" }, JSON.stringify(facts)),
              h(getComponent("Amount"), { value: fn.pad(tallySelectors.total()) }),
              button("injected", () => system.add(1)),
              button("thunk", () => tallyActions.addTwice(2)),
              button("async", () => tallyActions.addLater(Promise.resolve(100))),
              button("extended", () => system.extendingActions.addTen()),
              button("open", () => layoutActions.show(["operations", "ants", "first"], true)),
              h(Notes, { since: new Date(2001, 5) }),
              h(Choice),
            );
          }
        },
    },
  };
};

export const config = {
  tagsSorter: (a, b) => b.localeCompare(a),
  operationsSorter: (a, b) => b.get("path").localeCompare(a.get("path")),
};
