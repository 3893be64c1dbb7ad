// The plug points of Try it out and of signing in.

import { Map } from "immutable";
import React from "react";
import { system } from "speclens";

export default {
  fn: {
    requestSnippetGenerator_summary: (request) => {
      const { pathname } = new URL(request.get("url"));
      const curl = system.fn.requestSnippetGenerator_curl_bash(request).slice(0, 4);
      return `${request.get("method")} ${pathname} ${Map.isMap(request.get("headers"))} ${curl}`;
    },
  },
  wrapComponents: {
    JsonSchema_string: (Original) => (props) =>
      React.createElement(Original, {
        ...props,
        onChange: (text) => props.onChange(props.schema.get("x-upper") ? text.toUpperCase() : text),
      }),
  },
};

export const config = {
  requestSnippets: { generators: { summary: { title: "Summary", syntax: "text" } } },
  async requestInterceptor(request) {
    request.headers["X-Order"] = `${request.headers["X-Team"]} ${await Promise.resolve("second")}`;
    request.curlOptions = ["--limit-rate 20k"];
    if (request.url.endsWith("/away")) request.url = `${system.pluginSettings.elsewhere}/away`;
    return request;
  },
  async responseInterceptor(response) {
    if (response.url.endsWith("/paths.json")) response.text = response.text.replace("Unseen", "Intercepted");
    else if (response.body?.echo) response.body.added = response.status;
    return response;
  },
  parameterMacro: (operation, parameter) => (parameter.name === "limit" ? operation.operationId.length : undefined),
  modelPropertyMacro: (property) => property["x-macro"],
  onComplete() {
    system.initOAuth({ clientId: "from-plugin" });
    system.preauthorizeApiKey("key", "plugin-key");
    system.preauthorizeBasic("basic", "ada", "pass");
  },
};
