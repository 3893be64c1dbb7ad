//! The alternatives of `oneOf`, `anyOf` and discriminators.

use std::collections::{HashMap, HashSet};

use super::{Direction, Picks, Place, Schema, Type, label::name_of};
use crate::{Node, references::names_a_place, spec::TaggedVariant};

/// How many choices in a row `picked` settles, and how many generations below a discriminator's holder are found.
const MAX_NESTED_CHOICES: usize = 16;
const MAX_GENERATIONS: usize = 8;
/// How many variants are searched for the types and values that they allow.
const MAX_SEARCHED_VARIANTS: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub kind: ChoiceKind,
    /// The property whose value tells the variants apart.
    pub discriminator: Option<&'static str>,
    /// Never empty, and without the variant that is only null.
    pub variants: Vec<Variant>,
    pub(super) node: Node<'static>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChoiceKind {
    OneOf,
    AnyOf,
    /// The schemas that extend one with a discriminator through `allOf`.
    Subtypes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variant {
    /// Unresolved.
    pub node: Node<'static>,
    /// The discriminator's value: the mapping's key, or else the schema's name.
    pub tag: Option<&'static str>,
}

impl Schema {
    /// The first choice that is still open. Choosing may bring another to light.
    pub fn choice(&self) -> Option<Choice> {
        let mut lists = self.open_lists().filter(|&(_, _, list)| self.values_of_variants(list, 1).is_none());
        let Some((kind, holder, list)) = lists.next() else { return self.subtype_choice() };
        let members = || list.items().filter(|&variant| !self.is_null_variant(variant)).collect();
        Some(self.choice_among(kind, holder, list, &members))
    }

    /// This schema joined with one of `choice`'s variants.
    pub fn choose(&self, choice: &Choice, index: usize) -> Schema {
        let mut schema = self.clone();
        schema.settled.push(choice.node);
        let Some(variant) = choice.variants.get(index) else { return schema };
        schema.tags.extend(choice.discriminator.zip(variant.tag));
        // A subtype is offered once: it does not open its own discriminator again.
        schema.settled.extend(self.all("discriminator").filter(|&it| property_of(it) == choice.discriminator));
        schema.joined([variant.node])
    }

    /// This schema with every choice settled: as `picks` says for `place`, or else by its first variant.
    pub fn picked(&self, picks: &Picks, place: &Place) -> Schema {
        let mut schema = self.clone();
        for _ in 0..MAX_NESTED_CHOICES {
            let Some(choice) = schema.choice() else { break };
            schema = schema.choose(&choice, picks.get(place, &choice).unwrap_or(0));
        }
        schema
    }

    /// A distinct name for each variant.
    pub fn variant_labels(&self, choice: &Choice) -> Vec<String> {
        let label = |it: &Variant| it.tag.map_or_else(|| self.below([it.node]).variant_label(), str::to_owned);
        let labels: Vec<_> = choice.variants.iter().map(label).collect();
        let mut counts = HashMap::new();
        labels.iter().for_each(|label| *counts.entry(label).or_insert(0) += 1);
        let distinct = |(index, label): (usize, &String)| match counts.get(label) {
            Some(1) => label.clone(),
            _ => format!("{label} {}", index + 1),
        };
        labels.iter().enumerate().map(distinct).collect()
    }

    /// The value that `property` has here because it is a discriminator.
    pub fn tag_of(&self, property: &str) -> Option<&'static str> {
        if let Some(&(_, tag)) = self.tags.iter().rfind(|(name, _)| *name == property) {
            return Some(tag);
        }
        let discriminator = self.all("discriminator").find(|&it| property_of(it) == Some(property))?;
        let mapping = self.mapping(discriminator);
        let key_of = |part: &Node<'static>| mapping.iter().find(|(_, target)| target == part).map(|&(key, _)| key);
        self.identity.iter().chain(&self.parts).find_map(key_of).or_else(|| self.name())
    }

    /// Each `oneOf` and `anyOf` of which no variant applies yet, with the part that holds it.
    pub(super) fn open_lists(&self) -> impl Iterator<Item = (ChoiceKind, Node<'static>, Node<'static>)> {
        let lists_of = |&part: &Node<'static>| {
            let keywords = [(ChoiceKind::OneOf, "oneOf"), (ChoiceKind::AnyOf, "anyOf")];
            keywords.into_iter().filter_map(move |(kind, keyword)| Some((kind, part, part.get(keyword)?)))
        };
        self.parts.iter().flat_map(lists_of).filter(|&(_, holder, list)| {
            // A variant often extends the schema that lists it, and is then the one that applies.
            let applies = |it| self.spec.resolve(it).is_ok_and(|it| it != holder && self.parts.contains(&it));
            !self.settled.contains(&list)
                && list.items().any(|variant| !self.is_null_variant(variant))
                && (Some(holder) == self.identity || !list.items().any(applies))
        })
    }

    fn subtype_choice(&self) -> Option<Choice> {
        let base = self.identity?;
        let discriminator = base.get("discriminator").filter(|it| !self.settled.contains(it))?;
        let choice = self.choice_among(ChoiceKind::Subtypes, base, discriminator, &|| self.subtypes(base));
        (!choice.variants.is_empty()).then_some(choice)
    }

    fn subtypes(&self, base: Node<'static>) -> Vec<Node<'static>> {
        let named = self.spec.schemas().into_iter().filter_map(|(_, node)| self.spec.resolve(node).ok());
        let candidates: Vec<_> = named.filter(|&node| node != base && node.get("allOf").is_some()).collect();
        let mut family = HashSet::from([base]);
        for _ in 0..MAX_GENERATIONS {
            let is_family = |member| self.spec.resolve(member).is_ok_and(|it| family.contains(&it));
            let is_new = |node: &Node<'static>| !family.contains(node) && node.items_of("allOf").any(is_family);
            let children: Vec<_> = candidates.iter().copied().filter(is_new).collect();
            if children.is_empty() {
                break;
            }
            family.extend(children);
        }
        candidates.into_iter().filter(|node| family.remove(node)).collect()
    }

    fn choice_among(
        &self,
        kind: ChoiceKind,
        holder: Node<'static>,
        node: Node<'static>,
        members: &dyn Fn() -> Vec<Node<'static>>,
    ) -> Choice {
        let discriminator = holder.get("discriminator");
        let variants = self.spec.remembered_variants(holder, node, || self.tagged(kind, members(), discriminator));
        let variants = variants.into_iter().map(|(node, tag)| Variant { node, tag }).collect();
        Choice { kind, discriminator: discriminator.and_then(property_of), variants, node }
    }

    fn tagged(
        &self,
        kind: ChoiceKind,
        members: Vec<Node<'static>>,
        discriminator: Option<Node<'static>>,
    ) -> Vec<TaggedVariant> {
        let property = discriminator.and_then(property_of);
        let mut variants = Vec::new();
        let mut keys_by_target: HashMap<_, Vec<_>> = HashMap::new();
        for (key, target) in discriminator.map(|it| self.mapping(it)).unwrap_or_default() {
            keys_by_target.entry(target).or_default().push(key);
            if kind == ChoiceKind::Subtypes {
                variants.push((target, Some(key)));
            }
        }
        for member in members {
            let target = property.and_then(|_| self.spec.resolve(member).ok());
            // A member that is listed twice gets its keys once.
            match target.and_then(|target| keys_by_target.get_mut(&target)) {
                None => variants.push((member, target.and_then(name_of))),
                Some(_) if kind == ChoiceKind::Subtypes => {}
                Some(keys) => variants.extend(keys.drain(..).map(|key| (member, Some(key)))),
            }
        }
        let fallback = discriminator.and_then(|it| self.mapped(it, it.str("defaultMapping")?));
        if let Some(node) = fallback.filter(|&it| variants.iter().all(|&(known, _)| self.spec.resolve(known) != Ok(it)))
        {
            variants.push((node, None));
        }
        variants
    }

    fn mapping(&self, discriminator: Node<'static>) -> Vec<(&'static str, Node<'static>)> {
        let entry = |(key, value): (_, Node<'static>)| Some((key, self.mapped(discriminator, value.as_str()?)?));
        discriminator.entries_of("mapping").filter_map(entry).collect()
    }

    fn mapped(&self, discriminator: Node<'static>, value: &str) -> Option<Node<'static>> {
        let node = if names_a_place(value) {
            self.spec.references().target(discriminator, value).ok()?
        } else {
            self.spec.schema_named(value)?
        };
        self.spec.resolve(node).ok()
    }

    /// The schema as each of its first variants, or the schema alone if it offers no choice.
    pub(crate) fn variants(&self) -> Vec<Schema> {
        let Some(choice) = self.choice() else { return vec![self.clone()] };
        let variant = |index| self.choose(&choice, index).picked(&Picks::default(), &Place::default());
        (0..choice.variants.len().min(MAX_SEARCHED_VARIANTS)).map(variant).collect()
    }

    fn variant_label(&self) -> String {
        let only_value = |schema: &Schema| schema.only_value()?.as_text();
        if let Some(name) = self.short_name().or_else(|| self.title()) {
            return name.to_owned();
        }
        if let Some(value) = only_value(self) {
            return format!("\"{value}\"");
        }
        if self.main_type() != Some(Type::Object) {
            return self.format().map_or_else(|| self.type_label(), |it| format!("{} ({it})", self.type_label()));
        }
        let properties = self.properties(Direction::Either);
        if let Some(value) = properties.iter().find_map(|property| only_value(&property.schema)) {
            return value.to_owned();
        }
        let required: Vec<_> = self.required().collect();
        match (&required[..], &properties[..]) {
            ([_] | [_, _], _) => format!("with {}", required.join(", ")),
            ([], [only]) => format!("with {}", only.name),
            _ => self.type_label(),
        }
    }
}

/// Swagger 2.0's discriminator is the property's name itself.
fn property_of(discriminator: Node<'static>) -> Option<&'static str> {
    discriminator.as_str().or_else(|| discriminator.str("propertyName"))
}
