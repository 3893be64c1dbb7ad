# The keywords of JSON Schema draft 4 that Swagger 2.0's official schema refers to, at the places it expects them.
definitions:
  positiveInteger: &count {type: integer, minimum: 0}
  positiveIntegerDefault0: *count
  stringArray: {type: array, items: &text {type: string}, minItems: 1, uniqueItems: true}
properties:
  title: *text
  description: *text
  pattern: *text
  default: {}
  minimum: &number {type: number}
  maximum: *number
  multipleOf: {type: number, minimum: 0, exclusiveMinimum: true}
  exclusiveMinimum: &flag {type: boolean}
  exclusiveMaximum: *flag
  uniqueItems: *flag
  enum: {type: array, minItems: 1, uniqueItems: true}
  type:
    anyOf:
      - &type {type: string, enum: [string, number, integer, boolean, object, array, "null"]}
      - {type: array, items: *type, minItems: 1, uniqueItems: true}
