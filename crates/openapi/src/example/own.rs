//! The examples that a spec gives for a body or a parameter.

use url::Url;

use crate::{
    Kind, Node, RefError, Spec, Value,
    schema::Schema,
    spec::{MediaType, Parameter},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Example {
    /// The key under `examples`; a lone `example` has none.
    pub name: Option<&'static str>,
    pub summary: Option<&'static str>,
    pub description: Option<&'static str>,
    /// `example`, `value` or `dataValue`.
    pub data: Option<Node<'static>>,
    /// `serializedValue`.
    pub serialized: Option<&'static str>,
    /// `externalValue`, which the caller fetches.
    pub external: Option<Url>,
    /// Why the Example Object's reference or address cannot be followed.
    pub failure: Option<RefError>,
}

impl Example {
    /// Without the examples in the schema, which generation uses.
    pub fn of_media_type(spec: &'static Spec, media_type: &MediaType) -> Vec<Example> {
        Example::all(spec, media_type.examples.iter().copied(), media_type.example)
    }

    /// Without the examples in the schema. Swagger 2.0 has no field for them, so `x-example` counts too.
    pub fn of_parameter(spec: &'static Spec, parameter: &Parameter) -> Vec<Example> {
        let node = parameter.node;
        let named = node.get("examples").or(node.get("x-examples")).and_then(|it| spec.resolve(it).ok());
        let lone = node.get("example").or(node.get("x-example"));
        let own = Example::all(spec, named.into_iter().flat_map(Node::entries), lone);
        match &parameter.content {
            Some(media_type) if own.is_empty() => Example::of_media_type(spec, media_type),
            _ => own,
        }
    }

    /// What a picker calls it.
    pub fn label(&self) -> &'static str {
        self.summary.filter(|summary| !summary.trim().is_empty()).or(self.name).unwrap_or("Example")
    }

    /// Whether it gives a value in any way, which an Example Object need not.
    pub fn has_content(&self) -> bool {
        self.data.is_some() || self.serialized.is_some() || self.external.is_some()
    }

    pub fn value(&self) -> Option<Value> {
        self.data.map(Node::to_value)
    }

    /// The value as it was meant, for a `parameter` with this `schema`.
    pub(crate) fn value_for(&self, parameter: &Parameter, schema: &Schema) -> Option<Value> {
        // A serialised string cannot be told from its name and its escapes.
        let serialized = || self.serialized.map(Value::from).filter(|text| !schema.has_type_of(text));
        let written = self.value().filter(|value| *value != Value::Null).or_else(serialized)?;
        Some(schema.meant_for(parameter, written))
    }

    fn all(
        spec: &'static Spec,
        named: impl Iterator<Item = (&'static str, Node<'static>)>,
        lone: Option<Node<'static>>,
    ) -> Vec<Example> {
        let named = named.map(|(name, written)| Example { name: Some(name), ..Example::read(spec, written) });
        named.chain(lone.map(|data| Example { data: Some(data), ..Example::default() })).collect()
    }

    fn read(spec: &'static Spec, written: Node<'static>) -> Example {
        const FIELDS: [&str; 6] = ["value", "dataValue", "serializedValue", "externalValue", "summary", "description"];
        let node = match spec.resolve(written) {
            Ok(node) => node,
            Err(failure) => return Example { failure: Some(failure), ..Example::default() },
        };
        // A common slip is to write the value itself where an Example Object belongs.
        if !FIELDS.iter().any(|field| node.get(field).is_some()) {
            return Example { data: Some(node), ..Example::default() };
        }
        let annotation = |key| [written, node].into_iter().find_map(|holder| spec.references().text(holder, key));
        let external = node.str("externalValue").map(|address| spec.references().address(node, address)).transpose();
        Example {
            name: None,
            summary: annotation("summary"),
            description: annotation("description"),
            data: node.get("dataValue").or(node.get("value")),
            serialized: node.text("serializedValue"),
            external: external.clone().ok().flatten(),
            failure: external.err(),
        }
    }
}

/// The value that the spec suggests for a parameter, as it was meant: its example, its schema's, or its default.
pub fn parameter_value(spec: &'static Spec, parameter: &Parameter) -> Option<Value> {
    let schema = Schema::any(spec).below(parameter.schema);
    Example::of_parameter(spec, parameter).iter().find_map(|it| it.value_for(parameter, &schema)).or_else(|| {
        let written = schema.examples().into_iter().chain(schema.default_value()).find(|it| it.kind() != Kind::Null)?;
        Some(schema.meant_for(parameter, written.to_value()))
    })
}
