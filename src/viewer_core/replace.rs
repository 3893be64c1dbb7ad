//! Replacing the Revision, and getting the old one's memory back.
//!
//! A spec's nodes are `&'static`, and WASM memory never shrinks, so nothing inside the instance can free a spec. Once
//! replaced specs add up to a few megabytes, the host moves the viewer to a new instance, and the browser frees the
//! old one whole.

use std::{borrow::Cow, cell::Cell, rc::Rc};

use speclens_client::Pending;
use speclens_openapi::{Document, Spec, Version};

use super::{Files, Viewer, revision::Revision};
use crate::ui::sleep;

/// A revision takes about this many bytes for each byte of its text: the text itself, its tree and its problems.
const BYTES_FOR_A_BYTE_OF_TEXT: usize = 3;
/// What a revision takes whatever its size, such as the official schema.
const BYTES_FOR_A_REVISION: usize = 256 << 10;
/// Below this, a new instance would cost more time than the memory is worth.
const MAX_IDLE_GARBAGE_BYTES: usize = 6 << 20;
/// Where no new instance is to be had, replacing stops here rather than run out of memory.
const MAX_GARBAGE_BYTES: usize = 1 << 30;
const BUSY_POLL_MILLISECONDS: u64 = 250;

/// Starts a new WASM instance, gives it the viewer's `hand_over`, and unmounts the viewer. Where it cannot, it leaves
/// the viewer as it is.
pub type Restart = Rc<dyn Fn() -> Pending<()>>;

pub struct Replacements {
    /// The text that the host opened, before any plugin changed it.
    pub original_text: &'static str,
    /// The spec that this instance started with.
    first_files: Files,
    /// An estimate of what replaced revisions hold.
    garbage_bytes: Cell<usize>,
    restart: Option<Restart>,
}

#[derive(Debug, thiserror::Error)]
enum ReplaceError {
    #[error("Its text is not valid JSON or YAML: {0}")]
    Syntax(String),
    #[error("Its text names no known version of OpenAPI.")]
    NotASpec,
    #[error("Earlier versions of the spec fill the page's memory. Reload the page.")]
    MemoryFull,
}

impl Replacements {
    pub fn new(files: Files, original_text: Option<&'static str>, restart: Option<Restart>) -> Replacements {
        let original_text = original_text.unwrap_or(files.spec().document().source());
        Replacements { original_text, first_files: files, garbage_bytes: Cell::new(0), restart }
    }
}

impl Viewer {
    /// What `updateSpec` does. A text that is no spec changes nothing, and gives a notice.
    pub(super) fn show_text(self, text: Cow<'static, str>) {
        if has_text(self.files(), &text) {
            return;
        }
        match self.read_spec(text) {
            Ok(files) => self.replace_revision(files),
            Err(error) => self.warn("that called updateSpec", &error.to_string()),
        }
    }

    /// The one way to replace the spec. `files` may be the present ones, when more of them can now be read.
    pub(super) fn replace_revision(self, files: Files) {
        self.hold_position();
        let old = self.0.revision.replace(Rc::new(Revision::new(files)));
        old.end();
        self.store_spec();
        let is_another_spec = !std::ptr::eq(old.files.spec(), files.spec());
        if is_another_spec {
            old.files.cancel_loads();
        }
        // What plugins replace at the start is paid for once, and `mount` draws the result.
        if !self.is_drawn() {
            return;
        }
        let garbage = BYTES_FOR_A_REVISION + if is_another_spec { estimated_bytes(old.files) } else { 0 };
        self.0.replacements.garbage_bytes.update(|bytes| bytes.saturating_add(garbage));
        self.spawn_for_revision(self.draw_replacement());
    }

    /// Whether moving to a new instance now would interrupt the user.
    pub(super) fn is_busy(self) -> bool {
        !self.0.work.is_idle() || matches!(self.root().query_selector("dialog[open]"), Ok(Some(_)))
    }

    fn read_spec(self, text: Cow<'static, str>) -> Result<Files, ReplaceError> {
        let replacements = &self.0.replacements;
        if has_text(replacements.first_files, &text) {
            return Ok(replacements.first_files);
        }
        if replacements.garbage_bytes.get() > MAX_GARBAGE_BYTES {
            return Err(ReplaceError::MemoryFull);
        }
        let document = Document::parse(text.into_owned(), self.client().spec_url());
        if let Some(problem) = document.error() {
            return Err(ReplaceError::Syntax(problem.message.clone()));
        }
        Version::of(document.root()).ok_or(ReplaceError::NotASpec)?;
        let spec = Spec::new(document.keep()).ok_or(ReplaceError::NotASpec)?;
        let files = Files::new(spec, self.client().http.clone());
        files.intercept_with(self);
        Ok(files)
    }

    /// A restart that succeeds ends this task, and the new instance draws the spec.
    async fn draw_replacement(self) {
        let replacements = &self.0.replacements;
        let is_due = replacements.garbage_bytes.get() > MAX_IDLE_GARBAGE_BYTES;
        let Some(restart) = replacements.restart.as_ref().filter(|_| is_due) else {
            return self.draw_revision().await;
        };
        if !self.is_busy() {
            restart().await;
        }
        if self.revision().tasks.has_ended() {
            return;
        }
        // Meanwhile the old drawing may have cached parts of the old spec here.
        self.revision().states.clear();
        let was_busy = self.is_busy();
        self.draw_revision().await;
        if was_busy {
            while self.is_busy() {
                sleep(BUSY_POLL_MILLISECONDS).await;
            }
            restart().await;
        }
    }
}

fn has_text(files: Files, text: &str) -> bool {
    let source = files.spec().document().source();
    // Comparing addresses first saves reading megabytes before the first screen.
    std::ptr::eq(source, text) || source == text
}

fn estimated_bytes(files: Files) -> usize {
    let text_bytes: usize = files.spec().references().documents().iter().map(|it| it.source().len()).sum();
    text_bytes.saturating_mul(BYTES_FOR_A_BYTE_OF_TEXT)
}
