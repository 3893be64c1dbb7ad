//! Drawing that waits: until a part is near the window, is a link's destination, or the page has time.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    ops::Range,
    rc::Rc,
    sync::Arc,
};

use leptos::prelude::*;
use send_wrapper::SendWrapper;
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{Element, IntersectionObserver, IntersectionObserverEntry, IntersectionObserverInit};

use crate::{ui::sleep, viewer_core::Viewer};

const ROWS_IN_A_PART: usize = 15;
/// A spec with up to this many operations is drawn without being scrolled to, so that find-in-page and screen readers
/// see it all. A row costs about 50 KB, which a larger spec would pay a thousand times.
const MAX_OPERATIONS_DRAWN_AHEAD: usize = 300;
/// The same limit for what else may be long: open operations, and schemas.
const MAX_PIXELS_DRAWN_AHEAD: f64 = 25_000.0;
/// Anything taller is itself drawn in parts, which count for the rest of its height.
const MAX_PIXELS_IN_A_PART: f64 = 800.0;
/// Drawing ahead starts after the first screen has been painted.
const AHEAD_DELAY_MILLISECONDS: u64 = 400;
const AHEAD_PAUSE_MILLISECONDS: u64 = 10;

/// Holds its children's place until they are needed. Once drawn, they stay.
#[component]
pub fn Deferred(
    viewer: Viewer,
    /// The expected height, in pixels.
    height: f64,
    /// Draws the children at once when it is, or becomes, true.
    #[prop(into, default = false.into())]
    now: Signal<bool>,
    /// Whether the children are also drawn when the page has time, in a spec that is not large.
    #[prop(optional)]
    ahead: bool,
    children: ChildrenFn,
) -> impl IntoView {
    if now.get_untracked() {
        return children();
    }
    let wanted = ArcRwSignal::new(false);
    if ahead && viewer.outline().operations.len() <= MAX_OPERATIONS_DRAWN_AHEAD {
        viewer.state(Backlog::default).push(viewer, wanted.clone(), height.min(MAX_PIXELS_IN_A_PART));
    }
    let is_drawn = {
        let wanted = wanted.clone();
        Memo::new(move |was| was == Some(&true) || wanted.get() || now.get())
    };
    let content = move || if is_drawn.get() { untrack(|| children()) } else { placeholder(wanted.clone(), height) };
    content.into_any()
}

/// A long list of rows of equal height, drawn a part at a time.
pub fn in_parts(
    viewer: Viewer,
    count: usize,
    row_height: f64,
    needed_now: impl Fn(Range<usize>) -> bool + Send + Sync + 'static,
    row: impl Fn(usize) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    parts(viewer, count, row_height, Arc::new(needed_now), Arc::new(row))
}

fn parts(
    viewer: Viewer,
    count: usize,
    row_height: f64,
    needed_now: Arc<dyn Fn(Range<usize>) -> bool + Send + Sync>,
    row: Arc<dyn Fn(usize) -> AnyView + Send + Sync>,
) -> AnyView {
    let part = |first: usize| {
        let end = count.min(first + ROWS_IN_A_PART);
        let (needed_now, row) = (needed_now.clone(), row.clone());
        let now = Signal::derive(move || needed_now(first..end));
        view! {
            <Deferred viewer height=(end - first) as f64 * row_height now ahead=true>
                {(first..end).map(&*row).collect_view()}
            </Deferred>
        }
    };
    (0..count).step_by(ROWS_IN_A_PART).map(part).collect_view().into_any()
}

fn placeholder(wanted: ArcRwSignal<bool>, height: f64) -> AnyView {
    let on_change =
        Closure::<dyn Fn(Vec<IntersectionObserverEntry>)>::new(move |entries: Vec<IntersectionObserverEntry>| {
            if entries.iter().any(IntersectionObserverEntry::is_intersecting) {
                wanted.set(true);
            }
        });
    let options = IntersectionObserverInit::new();
    options.set_root_margin("600px");
    let observer = IntersectionObserver::new_with_options(on_change.as_ref().unchecked_ref(), &options).ok();
    // The observer calls `on_change`, which must live until it is disconnected.
    let kept = SendWrapper::new((observer.clone(), on_change));
    on_cleanup(move || {
        if let (Some(observer), _) = &*kept {
            observer.take_records();
            observer.disconnect();
        }
    });
    let observe = move |element: Element| {
        if let Some(observer) = &observer {
            observer.observe(&element);
        }
    };
    view! { <div class="sl-placeholder" style:height=format!("{}px", height as u64) use:observe /> }.into_any()
}

struct WaitingPart {
    /// Setting it draws the part.
    wanted: ArcRwSignal<bool>,
    height: f64,
}

/// The parts that wait for the page to have time.
#[derive(Clone, Default)]
struct Backlog {
    waiting: Rc<RefCell<VecDeque<WaitingPart>>>,
    pixels_drawn: Rc<Cell<f64>>,
    is_running: Rc<Cell<bool>>,
}

impl Backlog {
    fn push(self, viewer: Viewer, wanted: ArcRwSignal<bool>, height: f64) {
        self.waiting.borrow_mut().push_back(WaitingPart { wanted: wanted.clone(), height });
        // A part that is gone no longer waits, and gives back what it was counted for.
        let backlog = SendWrapper::new(self.clone());
        on_cleanup(move || {
            let was_drawn = wanted.try_update_untracked(|wanted| std::mem::replace(wanted, true)) == Some(true);
            if was_drawn {
                backlog.pixels_drawn.set((backlog.pixels_drawn.get() - height).max(0.0));
            }
        });
        if !self.is_running.replace(true) {
            viewer.spawn_for_revision(self.run());
        }
    }

    async fn run(self) {
        sleep(AHEAD_DELAY_MILLISECONDS).await;
        let next = || self.waiting.borrow_mut().pop_front();
        while let Some(WaitingPart { wanted, height }) = next() {
            if !wanted.get_untracked() && self.pixels_drawn.get() < MAX_PIXELS_DRAWN_AHEAD {
                self.pixels_drawn.set(self.pixels_drawn.get() + height);
                wanted.set(true);
                sleep(AHEAD_PAUSE_MILLISECONDS).await;
            }
        }
        self.is_running.set(false);
    }
}
