//! References that lead nowhere, or to the wrong kind of thing.

use super::{Category, Checker, Task, parts::Part};
use crate::{
    Kind, Node, RefError, Version,
    references::names_a_place,
    validate::{closest_name, quote},
};

impl Checker {
    /// Checks `reference`, which is written in `holder`, and then its target as a `part`.
    pub(super) fn follow(&mut self, part: Option<Part>, holder: Node<'static>, reference: Node<'static>) {
        let Some(text) = reference.as_str() else {
            let hint =
                if reference.kind() == Kind::Null { ". In YAML, one that starts with # needs quotes" } else { "" };
            return self.report.add(Category::Structure, reference, format!("A \"$ref\" must be a string{hint}"));
        };
        let references = self.spec.references();
        let target = match references.target(holder, text) {
            Ok(target) => target,
            Err(error) => {
                // A description or a code sample may be a plain text file, which need not parse.
                let is_loaded = || references.address(holder, text).is_ok_and(|url| references.file(&url).is_ok());
                if part.is_some() || text.contains('#') || !is_loaded() {
                    self.report_failure(holder, reference, error);
                }
                return;
            }
        };
        if references.exact_target(holder, text).is_err() {
            let message =
                format!("The reference \"{text}\" is no valid JSON Pointer. It is read as \"#{}\"", target.pointer());
            self.report.add(Category::Text, reference, message);
        }
        if let Err(cycle @ RefError::Cycle(_)) = references.resolve(holder) {
            return self.report_failure(holder, reference, cycle);
        }
        match (part, self.section_of(target)) {
            (Some(expected), Some(actual)) if expected != actual => {
                let (actual, expected) = (actual.in_words(), expected.in_words());
                let message = format!("The reference \"{text}\" points to {actual}, but {expected} belongs here");
                self.report.add(Category::Reference, reference, message);
            }
            (Some(part), _) => self.pending.push(Task::Part(part, target)),
            (None, _) => {}
        }
    }

    /// The list or map that `group` is, or that it refers to.
    pub(super) fn resolve_group(&mut self, group: Node<'static>) -> Option<Node<'static>> {
        let resolved = self.spec.resolve(group).map_err(|error| {
            group.get("$ref").into_iter().for_each(|reference| self.report_failure(group, reference, error.clone()));
        });
        resolved.ok().inspect(|it| self.check_text(it.document()))
    }

    /// A schema's references other than `$ref`.
    #[inline(never)]
    pub(super) fn follow_schema_references(&mut self, schema: Node<'static>) {
        if let Some(reference) = schema.get("$dynamicRef").filter(|it| it.as_str().is_some()) {
            self.follow(Some(Part::Schema), schema, reference);
        }
        for (_, target) in schema.get("discriminator").into_iter().flat_map(|it| it.entries_of("mapping")) {
            match target.as_str() {
                Some(reference) if names_a_place(reference) => self.follow(Some(Part::Schema), target, target),
                Some(name) if self.lacks_component("schemas", "definitions", name) => {
                    let message = format!("The discriminator names the schema {}, which is not defined", quote(name));
                    self.report.add(Category::Reference, target, message);
                }
                _ => {}
            }
        }
    }

    /// False also while the section stands in a file that has not been loaded.
    pub(super) fn lacks_component(&self, section: &str, swagger_section: &str, name: &str) -> bool {
        let path: &[&str] = match self.spec.version() {
            Version::Swagger2 => &[swagger_section, name],
            _ => &["components", section, name],
        };
        let mut node = self.spec.root();
        for key in path {
            match self.spec.resolve(node).map(|holder| holder.get(key)) {
                Ok(Some(inner)) => node = inner,
                outcome => return outcome.is_ok(),
            }
        }
        false
    }

    fn report_failure(&mut self, holder: Node<'static>, reference: Node<'static>, error: RefError) {
        let message = match error {
            RefError::NotLoaded(url) => {
                self.report.unloaded.insert(*url);
                return;
            }
            RefError::NoTarget(ref text) if let Some(name) = self.likely_target(holder, text) => {
                format!("{error}. Did you mean {}?", quote(name))
            }
            _ => error.to_string(),
        };
        self.report.add(Category::Reference, reference, message);
    }

    fn likely_target(&self, holder: Node<'static>, reference: &str) -> Option<&'static str> {
        let (section, name) = reference.rsplit_once('/').filter(|(section, _)| section.contains('#'))?;
        let section = self.spec.references().target(holder, section).ok().filter(|_| !self.report.is_cut_short)?;
        closest_name(name, section.entries().map(|(name, _)| name))
    }

    /// What `target` is, if it is one of the root document's named components.
    fn section_of(&self, target: Node<'static>) -> Option<Part> {
        let root = self.spec.root();
        let sections = if self.spec.version() == Version::Swagger2 { root } else { root.get("components")? };
        Part::in_section(target.parent().filter(|section| section.parent() == Some(sections))?.key()?)
    }
}
