//! Parts that several features draw, and that need the viewer or its spec.

mod code_block;
mod deferred;
mod example_picker;
mod extensions;
mod image;
mod link;
mod markdown;
mod places;
mod safe_html;
mod with_files;

pub use self::{
    code_block::*,
    deferred::*,
    example_picker::*,
    extensions::*,
    image::safe_image,
    link::{ExternalLink, PlaceLink},
    markdown::*,
    places::*,
    with_files::*,
};
