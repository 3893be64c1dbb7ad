//! YAML, typed by 1.2's core schema, so `NO` and dates stay text.
//!
//! There are two readers. `common` is several times faster, but knows only the forms that specs are written in. At any
//! other form, and at any error, it declines, and `full` reads the text from its start.

mod common;
mod cursor;
mod flow;
mod full;
mod scalars;
#[cfg(test)]
mod tests;
mod values;

use self::values::Values;
pub use self::values::plain_kind;
use super::{
    Kind, Pause, SyntaxProblem, at_once,
    builder::Builder,
    no_pause,
    slot::{Slot, Tree},
};

pub async fn read(source: &str, builder: &mut Builder<'_>, pause: Pause<'_>) -> Result<(), SyntaxProblem> {
    if common::read(source, Values::new(builder), pause).await.is_some() {
        return Ok(());
    }
    builder.start_again();
    full::read(source, Values::new(builder), pause).await
}

/// For tests and the fuzzer: whether both readers give the same values at the same places. `None` if `common` declines.
#[doc(hidden)]
pub fn yaml_readers_agree(source: &str) -> Option<bool> {
    let (mut common, mut full) = (Builder::new(source), Builder::new(source));
    at_once(common::read(source, Values::new(&mut common), &no_pause))?;
    let is_read = at_once(full::read(source, Values::new(&mut full), &no_pause)).is_ok();
    Some(is_read && comparable(common) == comparable(full))
}

/// `full` places a list that lines up with its key, and an empty value, at whatever follows them.
fn comparable(builder: Builder) -> (Tree, Vec<SyntaxProblem>) {
    let source = builder.source();
    let (mut tree, warnings) = builder.finish();
    for id in 0..tree.slots.len() {
        let is_blank = tree.text(source, id as u32).bytes().all(|byte| byte == b'\n');
        let Some(slot) = tree.slots.get_mut(id) else { break };
        match slot.kind() {
            Kind::Array => slot.offset = 0,
            Kind::Null | Kind::String if is_blank => {
                *slot = Slot::new(slot.kind(), 0, slot.parent).spanning(0, slot.len())
            }
            _ => {}
        }
    }
    (tree, warnings)
}
