use super::*;
use crate::{Document, testing};

#[test]
fn a_download_is_the_source_or_an_exact_conversion() {
    let text = "openapi: 3.1.0 # kept\nx-id: 9007199254740993\n";
    let spec = testing::spec(text);
    assert_eq!(spec_file(spec, Format::Yaml), SpecFile { name: "openapi.yaml".into(), text: text.into() });
    let json = "{\n  \"openapi\": \"3.1.0\",\n  \"x-id\": 9007199254740993\n}\n";
    assert_eq!(spec_file(spec, Format::Json), SpecFile { name: "openapi.json".into(), text: json.into() });
}

#[test]
fn the_name_comes_from_the_address() {
    #[track_caller]
    fn check(path: &str, expected: &str) {
        let document = Document::parse("openapi: 3.1.0".into(), format!("https://example.com{path}").parse().unwrap());
        assert_eq!(spec_file(Spec::new(document.keep()).unwrap(), Format::Json).name, expected);
    }
    check("/pets.v2.YML?key=1", "pets.v2.json");
    check("/v3/api-docs/", "api-docs.json");
    check("/..%2Fcaf%C3%A9.exe", "café.exe.json");
    check("/", "openapi.json");
}

#[test]
fn an_operation_reads_well_as_markdown() {
    let operation = testing::first_operation(
        "
openapi: 3.1.0
paths:
  /pets/{id}:
    put:
      summary: Replace a pet
      operationId: putPet
      description: Keeps the **id**.
      security: [key: [], {}]
      parameters: [{name: id, in: path, description: \"The pet's\\nid.\", schema: {type: integer}}]
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: '#/components/schemas/Pet'}, example: {name: '```'}}}
      responses: {204: {description: Done}}
components:
  securitySchemes: {key: {type: apiKey, in: header, name: X-Key}}
  schemas:
    Pet:
      required: [name]
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string}
        home: {properties: {kind: {type: string, enum: [flat, barn]}}}
        friends: {type: array, items: {$ref: '#/components/schemas/Pet'}}
",
    );
    let expected = r#"# Replace a pet

`PUT /pets/{id}`

Keeps the **id**.

- Server: `https://example.com/`
- Operation id: `putPet`

## Authorization (one of)

- `key` (apiKey, header `X-Key`)
- None

## Parameters

- `id` (integer, path, required): The pet's id.

## Request body (required)

`application/json`: Pet

- `name` (string, required)
- `home` (object)
  - `kind` (string): Allowed: `flat`, `barn`.
- `friends` (array of Pet)

````json
{
  "name": "```"
}
````

## Responses

### 204

Done
"#;
    assert_eq!(operation_as_markdown(operation), expected);
}
