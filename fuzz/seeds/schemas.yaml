openapi: 3.1.0
paths:
  /a:
    put:
      requestBody: {content: {application/xml: {schema: {$ref: "#/components/schemas/A"}}}}
      responses: {200: {content: {application/json: {schema: {$ref: "#/components/schemas/A"}}}}}
components:
  schemas:
    A:
      allOf: [{required: [a]}]
      properties:
        a: {type: string, pattern: '^[a-c]{2,5}\d+(x|é)$', minLength: 9, xml: {attribute: true}}
        b: {type: array, minItems: 3, uniqueItems: true, items: {type: integer, minimum: 1, multipleOf: 7}}
        c: {oneOf: [{$ref: "#/components/schemas/A"}, {enum: [1]}], discriminator: {propertyName: a}}
        d: {type: number, exclusiveMaximum: 0.5, multipleOf: 0.01}
