//! Swagger UI's `initOAuth` and `preauthorize…` methods, and its `auth` actions and selectors.

use std::rc::Rc;

use leptos::prelude::untrack;

use super::promise::promise;
use crate::{
    auth,
    host::Pending,
    plugin::{Outcome, UntypedHook, Value, argument},
    viewer::Viewer,
};

type Method = fn(Viewer, &[Value]) -> Outcome<Value>;

pub fn install(viewer: Viewer) {
    let methods: [(&str, Method); 3] = [
        ("initOAuth", |viewer, values| {
            Ok(auth::init_oauth(viewer, &argument(values, 0).to_json()).map(|()| Value::Undefined)?)
        }),
        ("preauthorizeApiKey", |viewer, values| {
            Ok(report(
                viewer,
                "preauthorizeApiKey",
                auth::preauthorize_api_key(viewer, &text(values, 0), &text(values, 1)),
            ))
        }),
        ("preauthorizeBasic", |viewer, values| {
            let saving = auth::preauthorize_basic(viewer, &text(values, 0), &text(values, 1), &text(values, 2));
            Ok(report(viewer, "preauthorizeBasic", saving))
        }),
    ];
    for (name, method) in methods {
        viewer.system().set_root_inject(name, Value::function(move |values| untrack(|| method(viewer, values))));
    }
    let functions: [(&str, Method); 3] = [
        ("authActions.logout", |viewer, values| {
            let each = argument(values, 0)
                .items()
                .iter()
                .map(|name| auth::log_out(viewer, &name.to_text()))
                .collect::<Vec<_>>();
            Ok(report(viewer, "logout", Box::pin(async { futures::future::try_join_all(each).await.map(drop) })))
        }),
        ("authActions.showDefinitions", |viewer, values| {
            auth::show_dialog(viewer, argument(values, 0).is_truthy());
            Ok(Value::Undefined)
        }),
        ("authSelectors.authorized", |viewer, _| {
            let entry = |name: String| (name.clone(), Value::map([("name", name.into())]));
            Ok(Value::Map(auth::authorized(viewer).into_iter().map(entry).collect()))
        }),
    ];
    for (name, function) in functions {
        let call = move |viewer, values: Vec<Value>| Some(function(viewer, &values));
        viewer.system().set_function(&UntypedHook::named(name.to_owned()), Rc::new(call));
    }
}

/// A promise of whether it worked. Few plugins wait for it, so a failure is shown to the user too.
fn report(viewer: Viewer, method: &'static str, work: Pending<Result<(), String>>) -> Value {
    promise(Box::pin(async move {
        work.await.inspect_err(|reason| viewer.warn(&format!("that called {method}"), reason)).is_ok().into()
    }))
}

fn text(values: &[Value], index: usize) -> String {
    argument(values, index).to_text()
}
