# The plugins that docs/plugins.md printed at version 0.1.0 (commit be36810). Never edit them: users have pasted them.

greeting: |
  // greeting
  export default (system) => ({
    wrapComponents: {
      info: (Original) => (props) =>
        React.createElement("div", null,
          React.createElement("p", { className: "sl-notice" }, `Welcome to ${system.specSelectors.info().get("title")}`),
          React.createElement(Original, props)),
    },
  });

trace-header: |
  // trace-header
  import { system } from "speclens";

  export const settings = [
    { name: "header", type: "string", label: "Header name", default: "X-Trace" },
    { name: "value", type: "string", secret: true, default: "1" },
  ];

  export const config = {
    requestInterceptor(request) {
      request.headers[system.pluginSettings.header] = system.pluginSettings.value;
      return request;
    },
  };

stars: |
  // stars
  const h = React.createElement;

  export default () => ({
    statePlugins: {
      stars: {
        actions: { toggle: (path) => ({ type: "STARS_TOGGLE", payload: path }) },
        reducers: { STARS_TOGGLE: (state, { payload }) => state.update(payload, (starred) => !starred) },
        selectors: { isStarred: (state, path) => state.get(path, false) },
      },
    },
    wrapComponents: {
      operation: (Original) => (props) => {
        const { path, starsActions, starsSelectors } = props;
        const label = starsSelectors.isStarred(path) ? "Starred" : "Star";
        return [h(Original, props), h("button", { className: "sl-button", onClick: () => starsActions.toggle(path) }, label)];
      },
    },
  });

banner-layout: |
  // banner-layout
  class BannerLayout extends React.Component {
    render() {
      const BaseLayout = this.props.getComponent("BaseLayout", true);
      return React.createElement("div", null,
        React.createElement("header", { style: { padding: 12, fontWeight: 600 } }, "Staging: data is reset each night"),
        React.createElement(BaseLayout));
    }
  }

  export default { components: { BannerLayout } };
  export const config = { layout: "BannerLayout" };

color-input: |
  // color-input
  export default {
    components: {
      JsonSchema_string_color: ({ id, dataParam, value, onChange }) =>
        React.createElement("input", {
          id,
          type: "color",
          "data-param": dataParam,
          value: value || "#000000",
          onChange: (event) => onChange(event.target.value),
        }),
    },
  };

wget-snippet: |
  // wget-snippet
  const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;

  export default {
    fn: {
      requestSnippetGenerator_wget: (request) =>
        ["wget", "-O-", `--method=${quote(request.get("method"))}`]
          .concat(request.get("headers").map((value, name) => `--header=${quote(`${name}: ${value}`)}`).valueSeq().toArray())
          .concat(quote(request.get("url")))
          .join(" "),
    },
  };
  export const config = { requestSnippets: { generators: { wget: { title: "Wget", syntax: "bash" } } } };
