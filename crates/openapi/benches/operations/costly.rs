//! Specs of one operation, each written to get the most work out of its size.

const SHARED: &str = "{$ref: '#/components/schemas/Shared'}";

pub fn specs() -> Vec<(&'static str, String)> {
    let pattern = |pattern: &str, length| format!("{{type: string, minLength: {length}, pattern: '{pattern}'}}");
    let values = format!("enum: [{}]", repeated(20_000, |n| format!("v{n}")));
    let in_body = |shared: &str| spec(&body(&properties(1000, |_| SHARED.to_owned())), shared);
    let subtypes = repeated(2000, |n| format!("S{n}: {{allOf: [{SHARED}]}}"));
    let parameter = |n| format!("{{name: p{n}, in: query, required: true, schema: {SHARED}}}");
    let in_parameters = |shared: &str| spec(&format!("parameters: [{}]", repeated(200, parameter)), shared);
    let description = |text: String| spec(&format!("description: '{text}'"), "{}");
    let choices = (0..30).map(|n| {
        format!("C{n}: {{oneOf: [{}]}}", repeated(8, |_| format!("{{$ref: '#/components/schemas/C{}'}}", n + 1)))
    });
    vec![
        ("A class that JavaScript lacks", in_body(&pattern(r"[\p{all}]*[\p{Unheard}]*", 0))),
        ("Nested repeats", in_body(&pattern("^((((a*)*)*){1000}){1000}b$", 4000))),
        (
            "Many long patterns",
            spec(&body(&properties(1000, |n| pattern(&format!("^([a-z]|[0-9]{{2}}){{900}}x{n}$"), 4000))), "{}"),
        ),
        ("A huge class", in_body(&pattern(&format!("[{}]+", r"\p{Lu}".repeat(1500)), 4000))),
        ("A long enum in many properties", in_body(&format!("{{{values}, example: none}}"))),
        ("A long enum in many parameters", in_parameters(&format!("{{type: string, {values}, example: none}}"))),
        (
            "A wrong example of many listed items",
            in_parameters(&format!("{{items: {{{values}}}, example: '{}'}}", "x,".repeat(400))),
        ),
        (
            "A large example in many properties",
            in_body(&format!("{{items: {{type: integer}}, example: [{}]}}", "x,".repeat(50_000))),
        ),
        (
            "Choices inside choices",
            in_body(&format!("{{$ref: '#/components/schemas/C0'}}, {}", choices.collect::<Vec<_>>().join(", "))),
        ),
        ("Many subtypes", in_body(&format!("{{discriminator: {{propertyName: a}}, example: x}}, {subtypes}"))),
        (
            "Many members of an allOf",
            in_body(&format!("{{allOf: [{}]}}", repeated(500, |n| properties(1, |_| format!("{{const: {n}}}"))))),
        ),
        (
            "Many variants",
            in_body(&format!(
                "{{example: 1, oneOf: [{}]}}, {subtypes}",
                repeated(2000, |n| format!("{{$ref: '#/components/schemas/S{n}'}}"))
            )),
        ),
        ("Tags that never end", description("<a b=\"c\" <!-- [a]: <b ".repeat(20_000))),
        ("Addresses that never end", description("http://www.(".repeat(40_000))),
        ("A path of expressions", spec("", "{}").replace("/x:", &format!("? '/{}' :", "{a:{(<[:b".repeat(450)))),
    ]
}

fn spec(operation: &str, shared: &str) -> String {
    format!("openapi: 3.1.0\npaths: {{/x: {{post: {{{operation}}}}}}}\ncomponents: {{schemas: {{Shared: {shared}}}}}")
}

fn body(schema: &str) -> String {
    format!("requestBody: {{content: {{application/json: {{schema: {schema}}}}}}}")
}

fn properties(count: usize, schema: impl Fn(usize) -> String) -> String {
    format!("{{properties: {{{}}}}}", repeated(count, |n| format!("p{n}: {}", schema(n))))
}

fn repeated(count: usize, entry: impl Fn(usize) -> String) -> String {
    (0..count).map(entry).collect::<Vec<_>>().join(", ")
}
