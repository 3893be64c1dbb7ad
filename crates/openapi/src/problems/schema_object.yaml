# One level of a Schema Object of OpenAPI 3.1 and 3.2. Keywords that are not listed are allowed.
type: [object, boolean]
properties:
  $id: &text {type: string}
  $schema: *text
  $anchor: *text
  $dynamicAnchor: *text
  $dynamicRef: *text
  $comment: *text
  title: *text
  description: *text
  format: *text
  pattern: *text
  contentEncoding: *text
  contentMediaType: *text
  deprecated: &flag {type: boolean}
  readOnly: *flag
  writeOnly: *flag
  uniqueItems: *flag
  minimum: &number {type: number}
  maximum: *number
  exclusiveMinimum: *number
  exclusiveMaximum: *number
  multipleOf: {type: number, exclusiveMinimum: 0}
  minLength: &count {type: integer, minimum: 0}
  maxLength: *count
  minItems: *count
  maxItems: *count
  minContains: *count
  maxContains: *count
  minProperties: *count
  maxProperties: *count
  enum: &list {type: array}
  examples: *list
  required: &names {type: array, items: *text, uniqueItems: true}
  dependentRequired: {type: object, additionalProperties: *names}
  type:
    if: *list
    then: {items: &type {enum: [string, number, integer, boolean, object, array, "null"]}, minItems: 1, uniqueItems: true}
    else: *type
  items: &schema {type: [object, boolean]}
  contains: *schema
  additionalProperties: *schema
  propertyNames: *schema
  unevaluatedItems: *schema
  unevaluatedProperties: *schema
  contentSchema: *schema
  not: *schema
  if: *schema
  then: *schema
  else: *schema
  allOf: &schemas {type: array, items: *schema, minItems: 1}
  anyOf: *schemas
  oneOf: *schemas
  prefixItems: *schemas
  properties: &named {type: object, additionalProperties: *schema}
  patternProperties: *named
  dependentSchemas: *named
  $defs: *named
  discriminator:
    <<: &closed {type: object, patternProperties: {^x-: true}, additionalProperties: false}
    properties: {propertyName: *text, defaultMapping: *text, mapping: {type: object, additionalProperties: *text}}
    required: [propertyName]
  externalDocs:
    <<: *closed
    properties: {url: *text, description: *text}
    required: [url]
  xml:
    <<: *closed
    properties:
      {name: *text, namespace: *text, prefix: *text, attribute: *flag, wrapped: *flag,
       nodeType: {enum: [element, attribute, text, cdata, none]}}
    allOf: [not: {required: [nodeType, attribute]}, not: {required: [nodeType, wrapped]}]
