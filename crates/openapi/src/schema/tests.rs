use super::*;
use crate::{Outline, testing};

/// The schema `S` among `schemas`, which are the entries of a YAML flow mapping. `@` stands for the way to them.
fn schema(version: &str, schemas: &str) -> Schema {
    let schemas = schemas.replace("'@", "'#/components/schemas/");
    let spec = testing::spec(&format!("openapi: {version}\ncomponents: {{schemas: {{{schemas}}}}}"));
    Schema::new(spec, spec.root().follow("/components/schemas/S").unwrap())
}

/// All that a reader is told of one level, in one line.
fn told(schema: &Schema) -> String {
    let mut facts = vec![schema.type_label()];
    facts.extend(schema.is_nullable().then(|| "nullable".to_owned()));
    facts.extend(schema.format().into_iter().chain(schema.description()).map(str::to_owned));
    facts.extend(schema.failure().map(ToString::to_string));
    facts.extend(schema.constraints());
    let allowed = |it: &AllowedValue| format!("={}{}", it.value.to_value().to_text(), it.description.unwrap_or(""));
    facts.extend(schema.allowed_values().iter().map(allowed));
    let property =
        |it: &Property| format!("{}{}: {}", it.name, if it.required { "*" } else { "" }, it.schema.type_label());
    facts.extend(schema.properties(Direction::Either).iter().map(property));
    facts.extend(schema.choice().map(|choice| schema.variant_labels(&choice).join("|")));
    facts.extend(schema.rules().iter().map(|rule| format!("{} {}", rule.keyword, rule.schema.type_label())));
    facts.join("; ")
}

#[track_caller]
fn check(schemas: &str, expected: &str) {
    assert_eq!(told(&schema("3.1.0", schemas)), expected);
}

#[track_caller]
fn check_3_0(schemas: &str, expected: &str) {
    assert_eq!(told(&schema("3.0.3", schemas)), expected);
}

#[test]
fn types_and_nullability() {
    check("S: true", "any");
    check("S: false", "never");
    check("S: {type: [string, integer, 'null']}", "string or integer; nullable");
    check("S: {allOf: [{type: [number, 'null']}, {type: integer}]}", "integer");
    check("S: {items: {additionalProperties: {$ref: '@P'}}}, P: {type: object}", "array of map of P");
    check("S: {items: {$ref: '@io.api.v1.Pod'}}, io.api.v1.Pod: {type: [object, 'null']}", "array of (Pod or null)");
    check("S: {items: {$ref: '@S'}}", "array of array of array of S");
    check("S: {type: string, nullable: true}", "string");
    check_3_0("S: {type: string, nullable: true}", "string; nullable");
}

#[test]
fn a_null_variant_leaves_no_choice() {
    check("S: {anyOf: [{type: 'null'}, {enum: [a, b]}]}", "string; nullable; =a; =b");
    check("S: {anyOf: [{$ref: '@E'}, {type: 'null'}]}, E: {enum: [a, b]}", "string; nullable; =a; =b");
    check("S: {oneOf: [{const: 1, title: One}, {const: 2}]}", "integer; =1One; =2");
    check("S: {enum: [a, b], x-enum-descriptions: {b: B}}", "string; =a; =bB");
}

#[test]
fn all_of_is_joined_and_the_outer_annotation_wins() {
    let base = "B: {description: base, required: [a], properties: {a: {type: string}}}";
    let own = "required: [b], properties: {b: {type: integer}, a: {minLength: 1}}";
    check(
        &format!("S: {{allOf: [{{$ref: '@B'}}, {{description: own}}], {own}}}, {base}"),
        "S; own; a*: string; b*: integer",
    );
    check(&format!("S: {{$ref: '@B', description: beside}}, {base}"), "B; beside; a*: string");
    check_3_0(&format!("S: {{$ref: '@B', description: beside}}, {base}"), "B; base; a*: string");
    check(&format!("S: {{properties: {{p: {{allOf: [{{$ref: '@B'}}], title: T}}}}}}, {base}"), "S; p: B");
}

#[test]
fn cycles_and_broken_references_cost_one_node() {
    check(
        "S: {allOf: [{$ref: '@B'}], required: [s]}, B: {allOf: [{$ref: '@S'}], required: [b]}",
        "S; s*: any; b*: any",
    );
    check("S: {properties: {a: {$ref: '#/no'}, s: {$ref: '@S'}}}", "S; a: unknown; s: S");
    check("S: {$ref: '#/no'}", "unknown; The reference \"#/no\" points to nothing");
    check_3_0("S: {$ref: '@S'}", "unknown; The reference \"#/components/schemas/S\" leads back to itself");
}

#[test]
fn constraints_in_words() {
    check("S: {minimum: 1, maximum: 1.10, multipleOf: 0.05}", "number; 1 to 1.10; multiple of 0.05");
    check("S: {allOf: [{minimum: 1}, {exclusiveMinimum: 2}], maximum: 9}", "number; > 2 and ≤ 9");
    check_3_0("S: {maximum: 5, exclusiveMaximum: true}", "number; < 5");
    check("S: {minItems: 1, uniqueItems: true}", "array; at least 1 item; unique items");
    check(
        "S: {minLength: 2, maxLength: 2, contentEncoding: base64}",
        "string; exactly 2 characters; encoded as base64",
    );
    check("S: {if: {type: string}, then: false, not: {type: integer}}", "any; if string; then never; not integer");
}

#[test]
fn variants_have_distinct_labels() {
    let variants =
        "{$ref: '@P'}, {title: T}, {properties: {k: {const: c}}}, {required: [a]}, {type: object}, {type: object}";
    check(&format!("S: {{oneOf: [{variants}]}}, P: {{}}"), "S; P|T|c|with a|object 5|object 6");
}

#[test]
fn a_discriminator_offers_variants_only_on_its_holder() {
    let base = "{type: object, discriminator: {propertyName: k, mapping: {dog: Dog}}}";
    let family = "Cat: {allOf: [{$ref: '@S'}]}, Dog: {allOf: [{$ref: '@S'}]}, Pug: {allOf: [{$ref: '@Dog'}]}";
    check(&format!("S: {base}, {family}"), "S; dog|Cat|Pug");
    check(&format!("P: {base}, S: {{allOf: [{{$ref: '@P'}}]}}, Dog: {{allOf: [{{$ref: '@P'}}]}}"), "S");
    check("P: {oneOf: [{$ref: '@S'}, {type: string}]}, S: {type: object, allOf: [{$ref: '@P'}]}", "S");
}

#[test]
fn a_dynamic_reference_takes_the_outermost_anchor() {
    let list = "L: {$id: list, items: {$dynamicRef: '#item'}, $defs: {any: {$dynamicAnchor: item}}}";
    let strings = schema(
        "3.1.0",
        &format!("S: {{$id: s, $ref: list, $defs: {{i: {{$dynamicAnchor: item, type: string}}}}}}, {list}"),
    );
    assert_eq!(strings.type_label(), "array of string");
    assert_eq!(schema("3.1.0", &format!("S: {{$ref: list}}, {list}")).type_label(), "array");
}

#[test]
fn a_swagger_parameter_is_its_own_schema() {
    let parameter = "{name: a, in: query, required: true, type: array, items: {type: file}, maxItems: 2}";
    let operation =
        testing::first_operation(&format!("swagger: '2.0'\npaths: {{/: {{get: {{parameters: [{parameter}]}}}}}}"));
    let schema = Schema::new(operation.spec, operation.parameters()[0].schema.unwrap());
    assert_eq!(told(&schema), "array of string; at most 2 items");
    assert_eq!(told(&schema.items().unwrap()), "string; binary");
}

#[test]
fn usage_lists_the_nearest_operations_first() {
    let spec = testing::spec(
        "swagger: '2.0'
paths:
  /far: {get: {responses: {200: {schema: {$ref: '#/definitions/B'}}}}}
  /none: {get: {responses: {200: {schema: {example: {$ref: '#/definitions/A'}}}}}}
  /near: {get: {responses: {200: {schema: {$ref: '#/definitions/A'}}}}}
definitions:
  A: {properties: {b: {$ref: '#/definitions/B'}}}
  B: {discriminator: k, properties: {a: {$ref: '#/definitions/A'}}}
  C: {allOf: [{$ref: '#/definitions/B'}]}
  D: {}",
    );
    let operations = Outline::new(spec).operations;
    let usage = Usage::new(spec, &operations);
    let users: Vec<_> = spec.schemas().iter().map(|&(_, node)| usage.operations_using(node, &operations)).collect();
    assert_eq!(users, [vec![2, 0], vec![0, 2], vec![0, 2], vec![]]);
}

#[test]
fn usage_tells_a_name_from_an_extension() {
    let operation = testing::first_operation(
        "openapi: 3.1.0
paths:
  /:
    get:
      x-note: {$ref: '#/components/schemas/C'}
      responses: {200: {headers: {x-request-id: {schema: {$ref: '#/components/schemas/A'}}}}}
components: {schemas: {A: {properties: {x-b: {$ref: '#/components/schemas/B'}}}, B: {}, C: {}}}",
    );
    let usage = Usage::new(operation.spec, &[operation]);
    let is_used = |&(_, node): &(_, _)| !usage.operations_using(node, &[operation]).is_empty();
    assert_eq!(operation.spec.schemas().iter().map(is_used).collect::<Vec<_>>(), [true, true, false]);
}

fn inline_schema(schema: &str) -> Schema {
    let spec = crate::testing::spec(&format!("openapi: 3.1.0\nx-schema: {schema}"));
    Schema::new(spec, spec.root().get("x-schema").unwrap())
}

#[test]
fn values_have_the_names_that_generators_give_them() {
    for fields in [
        "enum: [0, 1], x-enumNames: [Drafted, Settled]",
        "enum: ['0', '1'], x-enum-varnames: [Drafted, Settled]",
        "enum: [0, 1], x-ms-enum: {values: [{value: 1, name: Settled}, {value: 0, name: Drafted}]}",
        "oneOf: [{const: 0, title: Drafted, description: New}, {enum: [1], title: Settled}]",
    ] {
        let values = inline_schema(&format!("{{type: integer, {fields}}}")).named_values();
        assert_eq!(values.iter().map(NamedValue::label).collect::<Vec<_>>(), ["0 (Drafted)", "1 (Settled)"]);
        assert_eq!(values[0].value, crate::Value::Number("0".into()));
    }
    assert_eq!(inline_schema("{enum: [on-hold], x-enum-varnames: [ON_HOLD]}").named_values()[0].name, None);
}

#[test]
fn only_the_limits_of_the_type_are_listed() {
    let check = |kind: &str, expected: &[&str]| {
        let schema = inline_schema(&format!("{{{kind} uniqueItems: true, maxLength: 1, minimum: 2, pattern: a}}"));
        assert_eq!([schema.constraints(), schema.patterns().map(str::to_owned).collect()].concat(), expected);
    };
    check("type: string,", &["at most 1 character", "a"]);
    check("type: [integer, array],", &["≥ 2", "unique items"]);
    check("", &["≥ 2", "at most 1 character", "unique items", "a"]);
}

#[test]
fn a_reference_finds_the_name_that_it_spells() {
    for (reference, name) in [("Page%5Bshop/v1.Book%5D", "Page[shop/v1.Book]"), ("a/b~1", "a/b~1"), ("50%25", "50%25")]
    {
        let spec = crate::testing::spec(&format!(
            "swagger: '2.0'\nx-use: {{$ref: '#/definitions/{reference}'}}\ndefinitions: {{a: {{}}, '{name}': {{}}}}"
        ));
        assert_eq!(Schema::new(spec, spec.root().get("x-use").unwrap()).name(), Some(name));
    }
}
