//! The reference's frame.

use std::collections::HashSet;

use speclens::host::Host;
use speclens_settings::{DocExpansion, Resolved};
use wasm_bindgen_test::wasm_bindgen_test;

use crate::support::Shown;

const PETS: &str = "
openapi: 3.1.0
info: {title: Pets, version: 1.10}
paths:
  /pets:
    get:
      tags: [shared]
      operationId: list
      parameters: [{name: limit, in: query, schema: {type: integer}}]
      responses: {200: {description: OK, content: {application/json: {schema: {$ref: '#/components/schemas/Item'}}}}}
    post: {tags: [shared], responses: {201: {description: Made}}}
components: {schemas: {Item: {properties: {petName: {type: string}}}}}";

const CARS: &str = "
swagger: 2.0
info: {title: Cars, version: '2'}
paths:
  /cars:
    get:
      tags: [shared]
      operationId: list
      parameters: [{name: limit, in: query, type: integer}]
      responses: {200: {description: OK, schema: {$ref: '#/definitions/Item'}}}
definitions: {Item: {properties: {carName: {type: string}}}}";

#[wasm_bindgen_test]
async fn two_fully_expanded_viewers_do_not_interfere() {
    let mut settings = Resolved::default();
    settings.options.doc_expansion = DocExpansion::Full;
    let (pets, cars) = (Shown::new(PETS, settings.clone()).await, Shown::new(CARS, settings).await);
    let pet_bodies = pets.expect(".sl-operation-body", 2).await;
    let car_bodies = cars.expect(".sl-operation-body", 1).await;
    let fields = |text: String| (text.contains("petName"), text.contains("carName"));
    assert_eq!(fields(pet_bodies[0].text_content().unwrap()), (true, false));
    assert_eq!(fields(car_bodies[0].text_content().unwrap()), (false, true));

    let ids: Vec<_> = pets.all("[id]").iter().chain(&cars.all("[id]")).map(|element| element.id()).collect();
    assert_eq!(ids.iter().collect::<HashSet<_>>().len(), ids.len());

    cars.all("[data-operation] h3 button")[0].click();
    cars.expect(".sl-operation-body", 0).await;
    assert_eq!(pets.all(".sl-operation-body").len(), 2);
    cars.host.navigate("/shared/list");
    cars.expect(".sl-operation-body", 1).await;
    assert_eq!(pets.host.fragment(), "");
}

#[wasm_bindgen_test]
async fn a_version_is_shown_as_written() {
    let shown = Shown::new(PETS, Resolved::default()).await;
    assert_eq!(shown.all(".sl-info-badges")[0].text_content().unwrap(), "1.10OpenAPI 3.1.0");
    assert_eq!(shown.mounted.viewer().unwrap().outline().operations.len(), 2);
}

#[wasm_bindgen_test]
async fn a_description_keeps_allowed_markup_and_shows_the_rest_as_text() {
    for (description, expected) in [
        ("Just text", "Just text"),
        (
            "<b onclick=x class=y>a</b><script>b</script><font>c</font>",
            r#"<p dir="auto"><b>a</b>&lt;script&gt;b&lt;/script&gt;c</p>"#,
        ),
        ("[a](javascript:x)", r#"<p dir="auto"><span>a</span></p>"#),
        (
            "<form><input name=firstChild><i>a</i></form>",
            r#"<p dir="auto">&lt;form&gt;&lt;input name=firstChild&gt;<i>a</i>&lt;/form&gt;</p>"#,
        ),
        ("Bearer <token>", r#"<p dir="auto">Bearer &lt;token&gt;</p>"#),
        ("#### A", r#"<h2 data-rank="1" data-heading="a" tabindex="-1" dir="auto">A</h2>"#),
    ] {
        let shown =
            Shown::new(&format!("openapi: 3.0.0\ninfo: {{description: '{description}'}}"), Resolved::default()).await;
        assert_eq!(shown.all(".sl-info .sl-markdown")[0].inner_html().replace("<!---->", "").trim(), expected);
    }
}
