//! The reference's frame: layouts, top bar, sidebar, introduction, tags and operations.

mod callbacks;
mod docs_page;
mod filter;
mod info;
mod layout;
mod listing;
mod operation;
mod operation_row;
mod refused_files;
mod scroll_spy;
mod sidebar;
mod tags;
mod topbar;

pub use self::listing::Listing;
use crate::viewer_core::{registry::Plugin, slots::*};

pub fn plugin() -> Plugin {
    Plugin::new("reference")
        .component(APP, layout::app)
        .component(BASE_LAYOUT, layout::base_layout)
        .component(STANDALONE_LAYOUT, layout::standalone_layout)
        .component(TOPBAR, topbar::topbar)
        .component(LOGO, topbar::logo)
        .component(SIDEBAR, sidebar::sidebar)
        .component(INFO_CONTAINER, |viewer, ()| Ok(viewer.render(INFO, ())))
        .component(INFO, info::info)
        .component(FILTER, filter::filter_box)
        .component(OPERATIONS, tags::operations)
        .component(OPERATION_TAG, tags::tag_content)
        .component(OPERATION_CONTAINER, operation_row::operation_container)
        .component(OPERATION_SUMMARY, operation_row::operation_summary)
        .component(OPERATION, operation::operation)
        .component(CALLBACKS, callbacks::callbacks)
        .function(OPS_FILTER, listing::filter_by_tag)
        .function(TAGS_SORTER, listing::sort_tags)
        .function(OPERATIONS_SORTER, listing::sort_operations)
}
