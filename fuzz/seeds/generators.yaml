swagger: '2.0'
host: http://a.test/b/
x-ms-paths:
  /a/{b:[0-9]{4}}/{c=d/*}/{+e}/<path:f>/:g(\d+)?(.:h)[/{i}]{;j}{?k,l*}&m={n}#o:
    x-amazon-apigateway-any-method:
      description: "List<Object> <a name='b'/> <!-- c --> www.d.test\n\n[e]: f\n\n|g|\n|-|\n|h|i|\n\n```j k"
      parameters:
        - {name: g, in: path, type: integer, enum: ['1'], x-enum-varnames: [One], default: one}
        - {name: k, in: query, required: true, type: array, enum: [a], items: {type: array}, default: 'k=[a, b]&k=c'}
      responses: {200: {schema: {$ref: '#/definitions/A%5Bb/c%5D'}}}
definitions:
  A[b/c]: {type: object, example: 'a=1&a=2'}
