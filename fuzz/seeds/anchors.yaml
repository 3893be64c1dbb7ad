%YAML 1.2
---
openapi: 3.2.0
x-base: &base {tags: [a, 'b c'], deprecated: true}
tags: [{name: a, parent: b c}, {name: b c}]
servers: [{url: "https://{host}/", variables: {host: {default: example.com}}}]
paths:
  /a:
    get:
      <<: *base
      description: >-
        folded
        text
      callbacks: {done: {"{$request.query.url}": {$ref: "#/paths/~1a"}}}
    additionalOperations:
      ? LINK
      : {<<: [*base], x-numbers: [0x1F, 0o17, .inf, +1., !!str 1]}
  /b: {$ref: "#/paths/~1a"}
components:
  schemas:
    A: {$id: a.json, $anchor: top, items: {$ref: "#top"}}
