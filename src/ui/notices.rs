//! What the user is told in a corner of the page: about loading, plugins and their saved work.

use std::rc::Rc;

use leptos::prelude::*;
use send_wrapper::SendWrapper;
use serde::{Deserialize, Serialize};
use web_sys::MouseEvent;

/// A plugin can repeat a mistake with new words at every render. Errors are not counted.
const MAX_WARNINGS_IN_A_TOPIC: usize = 20;
const MAX_CHARACTERS: usize = 500;

/// The notices of one page or viewer.
#[derive(Clone, Default)]
pub struct Notices(ArcRwSignal<Vec<Group>>);

/// Notices that are shown and dismissed together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Topic {
    /// How the spec was loaded and configured.
    Loading,
    Plugins,
    /// Work that a reload would lose.
    Saving,
    /// Typed values whose input has gone from the spec.
    SetAside,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notice {
    /// The plugin that it is about.
    pub plugin: Option<String>,
    pub text: String,
    pub is_error: bool,
    pub is_dismissed: bool,
}

/// A button under a topic's notices.
#[derive(Clone)]
pub struct Action {
    label: &'static str,
    /// The `data-action` hook.
    hook: &'static str,
    on_click: SendWrapper<Rc<dyn Fn(MouseEvent)>>,
}

#[derive(Clone)]
struct Group {
    topic: Topic,
    notices: Vec<Notice>,
    action: Option<Action>,
}

#[component]
pub fn NoticePanel(notices: Notices) -> impl IntoView {
    let groups = move || notices.0.get().into_iter().filter_map(|group| group_view(&notices, group)).collect_view();
    view! {
        <div class="sl-notices" role="status">
            {groups}
        </div>
    }
}

impl Notice {
    pub fn warning(text: &str) -> Notice {
        Notice { plugin: None, text: text.chars().take(MAX_CHARACTERS).collect(), is_error: false, is_dismissed: false }
    }

    fn says_the_same(&self, other: &Notice) -> bool {
        self.plugin == other.plugin && self.text == other.text
    }

    fn heading(&self) -> Option<String> {
        let plugin = self.plugin.as_ref()?;
        if self.is_error {
            Some(format!("The plugin {plugin} is disabled on this page"))
        } else {
            Some(format!("About the plugin {plugin}"))
        }
    }
}

impl Action {
    fn run(&self, click: MouseEvent) {
        (self.on_click)(click);
    }

    pub fn new(label: &'static str, hook: &'static str, on_click: impl Fn(MouseEvent) + 'static) -> Action {
        Action { label, hook, on_click: SendWrapper::new(Rc::new(on_click)) }
    }
}

impl Notices {
    /// A warning that was given already is not repeated.
    pub fn add(&self, topic: Topic, notice: Notice) {
        let earlier = untrack(|| self.of(topic));
        let is_new = earlier.iter().all(|other| !other.says_the_same(&notice));
        if notice.is_error || (is_new && earlier.len() < MAX_WARNINGS_IN_A_TOPIC) {
            self.change(topic, |group| group.notices.push(notice));
        }
    }

    /// Replaces a topic's notices. One that the user has dismissed stays so.
    pub fn replace(&self, topic: Topic, mut notices: Vec<Notice>) {
        let earlier = untrack(|| self.of(topic));
        for notice in &mut notices {
            notice.is_dismissed |= earlier.iter().any(|other| other.is_dismissed && other.says_the_same(notice));
        }
        if notices != earlier {
            self.change(topic, |group| group.notices = notices);
        }
    }

    pub fn set_action(&self, topic: Topic, action: Option<Action>) {
        self.change(topic, |group| group.action = action);
    }

    /// Dismissed ones included. Reactive.
    pub fn of(&self, topic: Topic) -> Vec<Notice> {
        let groups = self.0.read();
        groups.iter().find(|group| group.topic == topic).map(|group| group.notices.clone()).unwrap_or_default()
    }

    pub fn all(&self) -> Vec<(Topic, Vec<Notice>)> {
        self.0.read_untracked().iter().map(|group| (group.topic, group.notices.clone())).collect()
    }

    fn dismiss(&self, topic: Topic) {
        self.change(topic, |group| group.notices.iter_mut().for_each(|notice| notice.is_dismissed = true));
    }

    fn change(&self, topic: Topic, change: impl FnOnce(&mut Group)) {
        let mut groups = self.0.write();
        if groups.iter().all(|group| group.topic != topic) {
            groups.push(Group { topic, notices: Vec::new(), action: None });
        }
        if let Some(group) = groups.iter_mut().find(|group| group.topic == topic) {
            change(group);
        }
    }
}

impl Topic {
    /// The `data-part` hook.
    fn part(self) -> &'static str {
        match self {
            Topic::Loading => "host-notes",
            Topic::Plugins => "plugin-notices",
            Topic::Saving => "saving-notices",
            Topic::SetAside => "set-aside",
        }
    }
}

fn group_view(all: &Notices, Group { topic, mut notices, action }: Group) -> Option<AnyView> {
    notices.retain(|notice| !notice.is_dismissed);
    if notices.is_empty() {
        return None;
    }
    let line = |notice: Notice| {
        let class = if notice.is_error { "sl-notice sl-danger" } else { "sl-notice sl-warning" };
        let heading = notice.heading().map(|heading| (view! { <strong>{heading}</strong> }, " "));
        view! { <p class=class>{heading} {notice.text}</p> }
    };
    let button = action.map(|action| {
        let Action { label, hook, .. } = action;
        view! {
            <button type="button" class="sl-button" data-action=hook on:click=move |event| action.run(event)>
                {label}
            </button>
        }
    });
    let all = all.clone();
    let dismiss = move |_| all.dismiss(topic);
    let group = view! {
        <div class="sl-notice-group" data-part=topic.part()>
            {notices.into_iter().map(line).collect_view()}
            <div class="sl-notice-actions">
                {button}
                <button
                    type="button"
                    class="sl-button"
                    data-action=format!("dismiss-{}", topic.part())
                    on:click=dismiss
                >
                    "Dismiss"
                </button>
            </div>
        </div>
    };
    Some(group.into_any())
}
