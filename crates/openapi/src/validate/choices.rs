//! `anyOf`, `oneOf`, `not` and `if`, and which choice's findings to show when none fits.

use std::{cmp::Reverse, collections::HashMap};

use super::{
    fault::{Fault, Finding},
    run::{Run, Trial},
};
use crate::{Node, NodeKey};

impl<'a> Run<'_, 'a> {
    #[inline(never)]
    pub fn choose(&mut self, schema: Node<'static>, choices: Node<'static>, value: Node<'a>, only_one: bool) {
        let named = self.named_choice(schema, choices, value);
        let counts_fits = only_one && named.is_none() && !self.validator.allows_overlap;
        let (mut fits, mut certain_fits, mut misfits) = (false, Vec::new(), Vec::new());
        for choice in choices.items() {
            if !self.spend(1) {
                return;
            }
            let trial = self.try_out(choice, value);
            if !trial.findings.is_empty() {
                misfits.extend(named.is_none_or(|named| named == choice).then_some(trial));
                continue;
            }
            // Only `unevaluated*` and `oneOf` care about further choices that fit.
            if !counts_fits && !self.is_2020() {
                return;
            }
            fits = true;
            certain_fits.extend((!trial.is_doubtful).then_some(choice));
            self.evaluated.extend(trial.evaluated);
        }
        if !fits {
            self.evaluated.extend(misfits.iter().flat_map(|trial| &trial.evaluated));
            self.findings.extend(explain(misfits, value));
        } else if counts_fits && certain_fits.len() > 1 {
            let names: Option<Vec<_>> = certain_fits.iter().map(|it| it.texts_of("required").next()).collect();
            let is_about_names = certain_fits.iter().all(|choice| choice.get("properties").is_none());
            let fault = names.filter(|_| is_about_names).map_or(Fault::Ambiguous(certain_fits.len()), Fault::Together);
            self.report(value, fault);
        }
    }

    #[inline(never)]
    pub fn exclude(&mut self, schema: Node<'static>, value: Node<'a>) {
        let trial = self.try_out(schema, value);
        if !trial.findings.is_empty() || trial.is_doubtful || !(schema.is_object() || schema.as_bool().is_some()) {
            return;
        }
        let is_about_names = schema.entries().all(|(keyword, _)| matches!(keyword, "required" | "description"));
        let names: Vec<_> = schema.texts_of("required").filter(|_| is_about_names && value.is_object()).collect();
        match names[..] {
            [] => self.report(value, Fault::Excluded),
            [name] => self.report(value.key_node(name).unwrap_or(value), Fault::UnknownProperty { suggestion: None }),
            _ => self.report(value, Fault::Together(names)),
        }
    }

    #[inline(never)]
    pub fn apply_conditional(&mut self, schema: Node<'static>, condition: Node<'static>, value: Node<'a>) {
        let trial = self.try_out(condition, value);
        let holds = trial.findings.is_empty();
        if holds {
            self.evaluated.extend(trial.evaluated);
        }
        if let Some(branch) = schema.get(if holds { "then" } else { "else" }).filter(|_| !trial.is_doubtful) {
            self.apply(branch, value);
        }
    }

    /// The choice that the schema's discriminator picks for `value`.
    fn named_choice(&self, schema: Node<'static>, choices: Node<'static>, value: Node<'a>) -> Option<Node<'static>> {
        let discriminator = schema.get("discriminator")?;
        let name = value.text(discriminator.str("propertyName")?)?;
        let wanted = discriminator.get("mapping").and_then(|mapping| mapping.str(name)).unwrap_or(name);
        let is_wanted = |reference: &str| reference == wanted || reference.rsplit('/').next() == Some(wanted);
        choices.items().find(|choice| choice.str("$ref").is_some_and(is_wanted))
    }
}

/// The findings of the choice that the value was most likely meant for, or one that sums up all the choices.
#[inline(never)]
fn explain<'a>(mut misfits: Vec<Trial<'a>>, value: Node<'a>) -> Vec<Finding<'a>> {
    let has_wrong_type =
        |trial: &Trial| trial.findings.iter().any(|it| it.node == value && matches!(it.fault, Fault::Type(_)));
    if !misfits.iter().all(has_wrong_type) {
        misfits.retain(|trial| !has_wrong_type(trial));
    }
    if let Some(summary) = sum_up(&misfits, value) {
        return vec![summary];
    }
    // The more choices object to a tag, the more it tells them apart.
    let pinned = |trial: &Trial<'a>| -> Vec<Node<'a>> {
        trial.findings.iter().filter(|it| is_wrong_tag(it, value)).map(|it| it.node).collect()
    };
    let mut objections: HashMap<NodeKey, usize> = HashMap::new();
    for node in misfits.iter().flat_map(pinned) {
        *objections.entry(node.identity()).or_default() += 1;
    }
    let distance = |trial: &Trial<'a>| {
        let wrong_tags: usize = pinned(trial).iter().filter_map(|node| objections.get(&node.identity())).sum();
        let is_about_shape = |it: &&Finding| match it.fault {
            Fault::UnknownProperty { .. } => it.node.parent() == Some(value),
            _ => it.node == value,
        };
        let wrong_shape = trial.findings.iter().filter(is_about_shape).count();
        (wrong_tags, wrong_shape, Reverse(trial.evaluated.len()), trial.findings.len())
    };
    misfits.into_iter().min_by_key(distance).map(|trial| trial.findings).unwrap_or_default()
}

/// One finding for all the choices, where each objects to the same thing in the same way.
fn sum_up<'a>(misfits: &[Trial<'a>], value: Node<'a>) -> Option<Finding<'a>> {
    let (first, others) = misfits.split_first().filter(|(_, others)| !others.is_empty())?;
    let each_has_one = misfits.iter().all(|trial| trial.findings.len() == 1);
    let is_candidate = |finding: &&Finding| match finding.fault {
        Fault::Type(_) => finding.node == value,
        Fault::Enum(_) => finding.node == value || is_wrong_tag(finding, value),
        Fault::Missing { .. } => finding.node == value && each_has_one,
        _ => false,
    };
    first.findings.iter().filter(is_candidate).take(super::MAX_VIOLATIONS).find_map(|candidate| {
        let mut summary = candidate.clone();
        let mut absorb = |other: &Finding| other.node == candidate.node && summary.fault.absorb(&other.fault);
        others.iter().all(|trial| trial.findings.iter().any(&mut absorb)).then_some(summary)
    })
}

/// Whether the finding is about a property of `object` that each choice pins to one value, such as `type` or `in`.
fn is_wrong_tag(finding: &Finding, object: Node) -> bool {
    let is_pinned = |allowed: &Node| allowed.parent().is_none_or(|list| list.items().len() <= 1);
    finding.node.parent() == Some(object)
        && matches!(&finding.fault, Fault::Enum(allowed) if allowed.iter().all(is_pinned))
}
