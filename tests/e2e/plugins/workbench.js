// A layout made of single built-in components, with lifecycle methods and the auth state plugin.

import React from "react";

const h = React.createElement;
const named = (prop) => (Original) => (props) => [h("p", { className: "named" }, props[prop]), h(Original, props)];

class Leaving extends React.Component {
  componentWillUnmount() {
    this.props.onLeave();
  }

  render() {
    return null;
  }
}

function Broken() {
  throw new Error("inner");
}

function Workbench({ getComponent, authActions, authSelectors }) {
  const [isHere, setHere] = React.useState(true);
  const [departures, setDepartures] = React.useState(0);
  const leave = () => authActions.logout(["key"]).then(() => setHere(false));
  return h(
    "main",
    null,
    h("p", { id: "status" }, `${authSelectors.authorized().keySeq().join()}|${departures}`),
    h("button", { id: "leave", onClick: leave }, "Leave"),
    h("button", { id: "sign-in", onClick: () => authActions.showDefinitions(true) }, "Sign in"),
    isHere && h(Leaving, { onLeave: () => setDepartures((count) => count + 1) }),
    h(getComponent("ErrorBoundary"), { targetName: "Inner" }, h(Broken)),
    h(getComponent("OperationContainer"), { path: "/c", method: "get" }),
    h(getComponent("OperationTag"), { tag: "cats" }),
    h(getComponent("ModelWrapper"), { name: "Pet" }),
  );
}

export default (system) => ({
  components: { Workbench },
  wrapComponents: { OperationSummary: named("tag"), ModelWrapper: named("name"), AuthItem: named("name") },
  afterLoad: () => system.preauthorizeApiKey("key", "value"),
});

export const config = { layout: "Workbench" };
