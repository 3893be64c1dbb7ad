//! The paths that have been released. Each names what now lives in one of the layers, and nothing else uses them.

pub mod host;

pub mod auth {
    pub use crate::features::auth::*;

    pub mod slots {
        pub use crate::viewer_core::slots::auth::{CredentialDraft as Draft, *};
    }
}

pub mod export {
    pub use crate::features::export::*;
}

pub mod plugin {
    pub use crate::viewer_core::registry::{
        Boundary, COMPONENT_DID_CATCH, Callable, Component, Dispatch, Draw, Element, Entry, FALLBACK, Failure,
        Function, Hook, Outcome, Plugin, PluginError, PluginNotice as Notice, Rendered, Slot, System, UntypedHook,
        UntypedProps, Value, argument, install, install_with, namespace_of, owned,
    };
}

pub mod problems {
    pub use crate::features::problems::*;
}

pub mod reference {
    pub use crate::features::reference::*;
}

pub mod schemas {
    pub use crate::{
        features::schemas::*,
        viewer_core::{Selection, parts::ExamplePicker, slots::schemas as slots},
    };
}

pub mod script {
    pub use crate::scripting::load;
}

pub mod search {
    pub use crate::features::search::*;
}

pub mod try_it {
    use speclens_client::{
        Pending,
        wire::{Purpose, WireResponse},
    };
    use speclens_openapi::request::Request;

    use crate::viewer_core::{Viewer, http};
    pub use crate::{
        features::try_it::*,
        viewer_core::{
            http::{intercept_request, intercept_response, to_wire},
            servers::{api_origin, server_url},
            slots::try_it as slots,
        },
    };

    /// Sends a request and reads the whole response. Unless it is for a document, the caller has checked `isTrusted`.
    pub fn exchange(viewer: Viewer, request: Request, purpose: Purpose) -> Pending<Result<WireResponse, String>> {
        Box::pin(async move { http::fetch(viewer, request, purpose).await.map_err(|failure| failure.to_string()) })
    }
}

pub mod viewer {
    pub use super::host::adapters::mount;
    pub use crate::viewer_core::{
        Files, Mounted, Progress, SourcePlace, Viewer, actions, place_name, slots::layout as slots,
    };
}

pub mod widgets {
    pub use crate::{
        ui::{
            CopyButton, Dialog, FoldButton, Icon, MethodBadge, MethodBadgeProps, Select, SourceView, Tabs, afresh,
            afresh_on, after_paint, aria, copy_text, fill_with_code, focus_in_place, icons, keep_filled, next_frame,
            next_task, parse_in_slices, run_slice, sleep,
        },
        viewer_core::parts::{
            CLOSED_ROW_HEIGHT, CodeBlock, Deferred, Extensions, ExternalLink, FilesProgress, LongMarkdown, Markdown,
            NAV_ROW_HEIGHT, PlaceLink, WithFiles, copy_link_button, in_parts, nav_branch, nav_link, place_toggle,
            safe_image,
        },
    };
}
