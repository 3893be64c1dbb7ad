//! The components and functions that the layout is made of, under Swagger UI's names where it has them.

use speclens_openapi::Operation;

use crate::viewer_core::registry::{Hook, Slot};

/// The root, which draws the layout that the `layout` option names.
pub const APP: Slot<()> = Slot::new("App");
pub const BASE_LAYOUT: Slot<()> = Slot::new("BaseLayout");
pub const STANDALONE_LAYOUT: Slot<()> = Slot::new("StandaloneLayout");
/// Drawn once beside any layout, for dialogs.
pub const OVERLAYS: Slot<()> = Slot::new("Overlays");

pub const TOPBAR: Slot<()> = Slot::new("Topbar");
pub const LOGO: Slot<()> = Slot::new("Logo");
pub const DOWNLOAD: Slot<()> = Slot::new("Download");

pub const SIDEBAR: Slot<()> = Slot::new("Sidebar");
pub const SEARCH: Slot<()> = Slot::new("Search");
pub const SIDEBAR_MODELS: Slot<()> = Slot::new("SidebarModels");
pub const PROBLEMS_BADGE: Slot<()> = Slot::new("onlineValidatorBadge");

pub const INFO_CONTAINER: Slot<()> = Slot::new("InfoContainer");
pub const INFO: Slot<()> = Slot::new("info");
pub const SERVERS: Slot<()> = Slot::new("ServersContainer");
pub const AUTHORIZE_BUTTON: Slot<()> = Slot::new("AuthorizeBtnContainer");
pub const PROBLEMS: Slot<()> = Slot::new("Problems");
pub const FILTER: Slot<()> = Slot::new("FilterContainer");
pub const OPERATIONS: Slot<()> = Slot::new("operations");
pub const MODELS: Slot<()> = Slot::new("Models");

/// A tag's heading and rows.
pub const OPERATION_TAG: Slot<ListedTag> = Slot::new("OperationTag");
/// An operation's row and, when it is open, its body.
pub const OPERATION_CONTAINER: Slot<ListedOperation> = Slot::new("OperationContainer");
pub const OPERATION_SUMMARY: Slot<ListedOperation> = Slot::new("OperationSummary");
pub const OPERATION_LOCK: Slot<Operation> = Slot::new("authorizeOperationBtn");

/// An open operation, or a callback. The slots after it are its parts: the left column, then the right.
pub const OPERATION: Slot<Operation> = Slot::new("operation");
pub const COPY_OPERATION: Slot<Operation> = Slot::new("CopyOperation");
pub const OPERATION_SECURITY: Slot<Operation> = Slot::new("OperationSecurity");
pub const PARAMETERS: Slot<Operation> = Slot::new("parameters");
pub const REQUEST_BODY: Slot<Operation> = Slot::new("RequestBody");
pub const RESPONSES: Slot<Operation> = Slot::new("responses");
pub const TRY_IT_OUT: Slot<Operation> = Slot::new("TryItOut");
pub const RESPONSE_EXAMPLE: Slot<Operation> = Slot::new("ResponseExample");
pub const CALLBACKS: Slot<Operation> = Slot::new("Callbacks");

/// Narrows the list to what matches the filter box's text.
pub const OPS_FILTER: Hook<(Vec<ListedTag>, String), Vec<ListedTag>> = Hook::new("opsFilter");
/// Puts the tags in order.
pub const TAGS_SORTER: Hook<Vec<ListedTag>, Vec<ListedTag>> = Hook::new("tagsSorter");
/// Puts one tag's operations, as indexes into the outline, in order.
pub const OPERATIONS_SORTER: Hook<Vec<usize>, Vec<usize>> = Hook::new("operationsSorter");
/// Called when the first screen has been drawn.
pub const ON_COMPLETE: Hook<(), ()> = Hook::new("onComplete");

/// A tag as it is listed, after sorting and filtering. All numbers are indexes into the outline.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ListedTag {
    pub tag: usize,
    pub operations: Vec<usize>,
}

/// An operation under one of its tags.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListedOperation {
    pub operation: Operation,
    pub target: speclens_openapi::Target,
}
