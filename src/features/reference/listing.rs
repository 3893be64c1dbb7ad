//! Which tags and operations are listed, and in what order. The sidebar and the main column show the same list.

use std::sync::Arc;

use leptos::prelude::*;
use speclens_openapi::Target;
use speclens_settings::{Filter, OperationsSorter, TagsSorter};

use crate::viewer_core::{
    Viewer,
    actions::{CURRENT_FILTER, UPDATE_FILTER},
    slots::{ListedTag, OPERATIONS_SORTER, OPS_FILTER, TAGS_SORTER},
};

/// Made anew with each drawing of the viewer, since options and plugins decide the order.
#[derive(Clone, Copy)]
pub struct Listing {
    pub tags: Memo<Arc<Vec<ListedTag>>>,
}

/// The last link that was followed, and whether its place is listed in spite of the filter.
#[derive(PartialEq)]
struct Link {
    destination: Option<Target>,
    filter_text: String,
    is_listed: bool,
}

impl Listing {
    /// The listing of the drawing under way.
    pub fn of(viewer: Viewer) -> Listing {
        use_context().unwrap_or_else(|| Listing::new(viewer))
    }

    /// Reactive.
    pub fn filter_text(viewer: Viewer) -> String {
        match (&viewer.options().filter, viewer.call(CURRENT_FILTER, ()).flatten()) {
            (Filter::Off, _) | (Filter::On, None) => String::new(),
            (_, Some(typed)) => typed,
            (Filter::Text(preset), None) => preset.clone(),
        }
    }

    pub fn set_filter_text(viewer: Viewer, text: String) {
        viewer.session().reading().write().filter = Some(text.clone());
        viewer.call(UPDATE_FILTER, text);
    }

    fn new(viewer: Viewer) -> Listing {
        let sorted = sorted_tags(viewer);
        let filtered = Memo::new({
            let sorted = sorted.clone();
            move |_| {
                let text = Listing::filter_text(viewer);
                let matching = if text.is_empty() { None } else { viewer.call(OPS_FILTER, (sorted.clone(), text)) };
                let mut tags = matching.unwrap_or_else(|| sorted.clone());
                tags.truncate(viewer.options().max_displayed_tags.unwrap_or(usize::MAX));
                Arc::new(tags)
            }
        });
        // A link always opens, even to what the list leaves out. Typing in the filter box ends the exception.
        let link = Memo::new(move |before: Option<&Link>| {
            let destination = viewer.destination();
            let filter_text = Listing::filter_text(viewer);
            let is_listed = match before {
                Some(before) if before.destination == destination => {
                    before.is_listed && before.filter_text == filter_text
                }
                _ => true,
            };
            Link { destination, filter_text, is_listed }
        });
        let tags = Memo::new(move |_| {
            let destination = link.with(|link| if link.is_listed { link.destination } else { None });
            with_destination(filtered.get(), &sorted, destination)
        });
        Listing { tags }
    }
}

pub fn filter_by_tag(viewer: Viewer, (mut tags, text): (Vec<ListedTag>, String)) -> Vec<ListedTag> {
    let outline = viewer.outline();
    tags.retain(|it| outline.tags.get(it.tag).is_some_and(|tag| tag.name.contains(&text) || tag.title.contains(&text)));
    tags
}

pub fn sort_tags(viewer: Viewer, mut tags: Vec<ListedTag>) -> Vec<ListedTag> {
    if viewer.options().tags_sorter == TagsSorter::Alpha {
        // Groups keep their order, and a nested tag sorts under its parents.
        let mut keys = Vec::new();
        let mut group = None;
        let mut group_rank = 0;
        let mut path = Vec::new();
        for tag in &viewer.outline().tags {
            if tag.group != group {
                group = tag.group;
                group_rank += 1;
            }
            path.truncate(tag.depth);
            path.push(tag.title.to_lowercase());
            keys.push((group_rank, path.clone()));
        }
        tags.sort_by_key(|listed| keys.get(listed.tag));
    }
    tags
}

pub fn sort_operations(viewer: Viewer, mut operations: Vec<usize>) -> Vec<usize> {
    let sorter = viewer.options().operations_sorter;
    if sorter != OperationsSorter::None {
        operations.sort_by_cached_key(|&index| {
            let operation = viewer.outline().operations.get(index)?;
            Some(if sorter == OperationsSorter::Alpha { operation.path } else { operation.method }.to_lowercase())
        });
    }
    operations
}

fn sorted_tags(viewer: Viewer) -> Vec<ListedTag> {
    let listed = |(tag, entry): (usize, &speclens_openapi::spec::Tag)| {
        let sorted = viewer.call(OPERATIONS_SORTER, entry.operations.clone());
        ListedTag { tag, operations: sorted.unwrap_or_else(|| entry.operations.clone()) }
    };
    let tags: Vec<_> = viewer.outline().tags.iter().enumerate().map(listed).collect();
    viewer.call(TAGS_SORTER, tags.clone()).unwrap_or(tags)
}

fn with_destination(tags: Arc<Vec<ListedTag>>, all: &[ListedTag], destination: Option<Target>) -> Arc<Vec<ListedTag>> {
    let (tag, operation) = match destination {
        Some(Target::Tag(tag)) => (tag, None),
        Some(Target::Operation { tag, operation }) => (tag, Some(operation)),
        _ => return tags,
    };
    if tags.iter().any(|it| it.tag == tag && operation.is_none_or(|operation| it.operations.contains(&operation))) {
        return tags;
    }
    let others = tags.iter().filter(|listed| listed.tag != tag);
    Arc::new(others.chain(all.iter().find(|listed| listed.tag == tag)).cloned().collect())
}
