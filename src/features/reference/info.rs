//! The introduction.

use leptos::prelude::*;
use web_sys::Element;

use crate::viewer_core::{
    Viewer,
    parts::{ExternalLink, LongMarkdown, safe_image},
    registry::Rendered,
};

pub fn info(viewer: Viewer, (): ()) -> Rendered {
    let info = viewer.spec().info();
    let logo = info.logo.map(|logo| {
        let fill = move |element: Element| {
            if let Ok(Some(image)) = safe_image(viewer, logo.address, &[("alt", logo.alternative.to_owned())]) {
                element.replace_children_with_node_1(&image);
            }
        };
        view! { <div class="sl-api-logo" use:fill /> }
    });
    let version = info.version.map(|version| {
        view! {
            <span class="sl-badge sl-accent" title="The API's version">
                {version}
            </span>
        }
    });
    let links = info.links.into_iter().map(|link| view! { <ExternalLink viewer link /> });
    Ok(view! {
        <div class="sl-info" data-part="info">
            {logo}
            <div class="sl-info-badges">{version} <span class="sl-badge">{info.format}</span></div>
            <h1 dir="auto">{info.title.unwrap_or("Untitled API")}</h1>
            {info
                .summary
                .map(|summary| {
                    view! {
                        <p class="sl-info-summary" dir="auto">
                            {summary}
                        </p>
                    }
                })}
            {info.description.map(|text| view! { <LongMarkdown viewer text under_level=1 lines=12 /> })}
            <div class="sl-info-links">{links.collect_view()}</div>
        </div>
    }
    .into_any())
}
