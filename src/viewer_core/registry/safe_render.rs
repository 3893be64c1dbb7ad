//! Error boundaries. A failure is shown by the nearest one, or where it happened if there is none.

use leptos::{either::Either, prelude::*, tachys::reactive_graph::OwnedView};

use super::{Hook, Plugin, PluginError, Rendered, Slot};
use crate::viewer_core::Viewer;

pub const FALLBACK: Slot<Failure> = Slot::new("Fallback");
pub const COMPONENT_DID_CATCH: Hook<Failure, ()> = Hook::new("componentDidCatch");

/// Swagger UI's list, then the parts that only Speclens has. It leaves out `App` and the layouts: a boundary there
/// would give up the whole page for any small part, so their own failures are shown in place like any other.
const GUARDED: &str = "InfoContainer ServersContainer AuthorizeBtnContainer FilterContainer operations \
    OperationContainer parameters responses OperationServers Models ModelWrapper Topbar onlineValidatorBadge \
    Sidebar Search Problems RequestBody TryItOut ResponseExample";

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// The component that is not shown.
    pub name: String,
    /// The component that failed: that one, or one inside it.
    pub source: String,
    pub error: PluginError,
}

#[derive(Clone)]
pub struct Boundary {
    name: String,
    failure: ArcRwSignal<Option<Failure>>,
}

/// The names of the components that are drawn inside a boundary.
#[derive(Default)]
pub(super) struct SafeRender {
    guarded: Vec<String>,
}

/// Marks what is inside a `Fallback`, which has nothing to fall back on.
#[derive(Clone)]
struct InFallback;

pub fn plugin() -> Plugin {
    Plugin::new("safe-render")
        .component(FALLBACK, default_fallback)
        .function(COMPONENT_DID_CATCH, |_, Failure { source, error, .. }| {
            web_sys::console::warn_1(&format!("Speclens could not draw {source}: {error}").into());
        })
        .step(|viewer| {
            let options = viewer.options();
            viewer.guard_components(&options.safe_render_component_list, options.safe_render_full_override);
        })
}

/// Draws under an owner of its own, so that the context which `draw` provides does not reach its siblings.
pub fn owned(draw: Box<dyn FnOnce() -> AnyView + '_>) -> AnyView {
    let owner = Owner::new();
    OwnedView::new_with_owner(owner.with(draw), owner).into_any()
}

impl Boundary {
    pub fn nearest() -> Option<Boundary> {
        if use_context::<InFallback>().is_some() { None } else { use_context() }
    }

    pub fn catch(&self, viewer: Viewer, source: &str, error: PluginError) {
        if self.failure.with_untracked(Option::is_none) {
            let failure = Failure { name: self.name.clone(), source: source.to_owned(), error };
            self.failure.set(Some(failure.clone()));
            untrack(|| viewer.call(COMPONENT_DID_CATCH, failure));
        }
    }
}

impl Viewer {
    /// Adds to the guarded components, or with `full_override` guards only these.
    pub fn guard_components(self, names: &[String], full_override: bool) {
        let SafeRender { guarded } = &mut self.system().registry.borrow_mut().safe_render;
        if full_override {
            guarded.clear();
        } else if guarded.is_empty() {
            guarded.extend(GUARDED.split(' ').map(str::to_owned));
        }
        guarded.extend_from_slice(names);
    }

    /// Draws inside a boundary that stands for the component `name`.
    pub fn draw_in_boundary(self, name: &str, draw: Box<dyn FnOnce() -> AnyView + '_>) -> AnyView {
        let failure = ArcRwSignal::new(None);
        let boundary = Boundary { name: name.to_owned(), failure: failure.clone() };
        let mut content = Some(owned(Box::new(|| {
            provide_context(boundary);
            draw()
        })));
        // The content is taken once: this runs again only when it has failed.
        let shown = move || match failure.get() {
            None => Either::Left(content.take()),
            Some(failure) => Either::Right(self.fallback(failure)),
        };
        shown.into_any()
    }

    /// Shows a component's error at the nearest boundary, or else in the view that this returns.
    pub fn draw_failure(self, name: &str, error: PluginError) -> AnyView {
        if let Some(boundary) = Boundary::nearest() {
            boundary.catch(self, name, error);
            return ().into_any();
        }
        let failure = Failure { name: name.to_owned(), source: name.to_owned(), error };
        self.call(COMPONENT_DID_CATCH, failure.clone());
        self.fallback(failure)
    }

    pub(super) fn draw_safely(self, name: &str, draw: Box<dyn FnOnce() -> Rendered>) -> AnyView {
        let attempt = move || draw().unwrap_or_else(|cause| self.draw_failure(name, cause.into()));
        let is_guarded = self.system().registry.borrow().safe_render.guarded.iter().any(|guarded| guarded == name);
        if is_guarded { self.draw_in_boundary(name, Box::new(attempt)) } else { attempt() }
    }

    fn fallback(self, failure: Failure) -> AnyView {
        if use_context::<InFallback>().is_some() || !self.has_component(&FALLBACK) {
            return default_fallback(self, failure).unwrap_or_else(IntoAny::into_any);
        }
        owned(Box::new(|| {
            provide_context(InFallback);
            self.render(FALLBACK, failure)
        }))
    }
}

fn default_fallback(_: Viewer, Failure { name, error, .. }: Failure) -> Rendered {
    let blame = error.plugin.as_ref().map(|plugin| format!("The plugin {plugin} failed: ")).unwrap_or_default();
    let text = format!("Could not draw {name}. {blame}{error}");
    Ok(view! {
        <p class="sl-notice sl-danger sl-fallback" data-part="fallback">
            {text}
        </p>
    }
    .into_any())
}
