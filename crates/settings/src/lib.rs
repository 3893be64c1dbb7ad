//! Options, site rules and the settings file. No I/O and no browser.
//!
//! `options.rs` declares every option once. [`Settings`] holds what the user chose, and [`Settings::resolve`] turns
//! that into the [`Options`] for one document.

mod check;
mod declaration;
mod file;
mod layer;
mod options;
mod pattern;
mod plugins;
mod resolve;
mod settings;
mod shipped;
mod values;

pub use declaration::{Column, ColumnKind, Declaration, Group, Kind, Reach, Shape};
pub use file::{Export, FileFormat, Import, ImportError, ImportKind, MAX_FILE_BYTES};
pub use layer::{Layer, Note};
pub use options::{DECLARATIONS, Options};
pub use pattern::{PatternError, UrlPattern};
pub use plugins::{PluginEntry, PluginOverride, ResolvedPlugin};
pub use resolve::{Resolved, Source};
pub use settings::{FORMAT_VERSION, Settings, SiteRule, StoredError};
pub use shipped::{SHIPPED_PLUGINS, ShippedPlugin};
pub use values::{
    ApiKeyPreauthorization, BasicPreauthorization, DocExpansion, DocsPages, Filter, Header, ModelRendering, NamedUrl,
    OperationsSorter, PluginLoadType, SnippetGenerator, SyntaxTheme, TagsSorter, Theme, Validator,
};
