//! Requests and responses, in the shapes that Swagger UI gives its interceptors and snippet generators.

use speclens_client::wire::WireResponse;
use speclens_openapi::request::{Body, Header, Part, PartContent, Request};
use url::Url;

use super::functions::Port;
use crate::viewer_core::registry::{Outcome, PluginError, Value, argument};

/// A longer body is not shown to a script, whose memory it would fill.
const MAX_SHOWN_BODY_BYTES: usize = 4 << 20;

pub const SNIPPET_GENERATOR: Port<Request, Result<String, String>> = Port {
    write_arguments: |_, request| vec![write_immutable_request(request)],
    read_arguments: |viewer, values| {
        read_request(&argument(values, 0), &Request::new("GET", viewer.client().spec_url()))
    },
    write_result: |_, snippet| Ok(snippet?.into()),
    read_result: |_, snippet| match snippet {
        Value::Text(text) => Ok(Ok(text)),
        _ => Err("A snippet generator must return a string.".to_owned().into()),
    },
};

/// A body that is not text is left out, and stays as it is unless the script sets another.
pub fn write_request(request: &Request) -> Value {
    Value::object([
        ("url", request.url.as_str().into()),
        ("method", request.method.as_str().into()),
        ("headers", write_request_headers(request)),
        ("body", shown_body(request).into()),
        ("curlOptions", Value::Array(request.curl_options.iter().map(|it| it.as_str().into()).collect())),
    ])
}

pub fn read_request(value: &Value, before: &Request) -> Outcome<Request> {
    let (Value::Text(address), Value::Text(method)) = (value.get("url"), value.get("method")) else {
        return Err(PluginError::new("requestInterceptor must return the request, with its url and method."));
    };
    let url = Url::options().base_url(Some(&before.url)).parse(&address);
    let url = url.map_err(|_| format!("The request's url, {address}, is not a URL."))?;
    let headers = match value.get("headers") {
        same if same == write_request_headers(before) => before.headers.clone(),
        changed => read_headers(&changed).into_iter().map(|(name, value)| Header { name, value }).collect(),
    };
    let body = match value.get("body") {
        Value::Undefined if shown_body(before).is_none() => before.body.clone(),
        Value::Undefined | Value::Null => None,
        Value::Map(fields) => {
            Some(Body::Multipart(fields.iter().map(|(name, it)| Part::text(name, &it.to_text())).collect()))
        }
        body => Some(Body::Text(body.to_text())),
    };
    let curl_options = value.get("curlOptions").items().iter().map(Value::to_text).collect();
    let method = if method == before.method { method } else { method.to_uppercase() };
    Ok(Request { method, url, headers, body, curl_options, secrets: before.secrets.clone() })
}

pub fn write_response(WireResponse { head, body }: &WireResponse) -> Value {
    let text = if body.len() <= MAX_SHOWN_BODY_BYTES { str::from_utf8(body).ok() } else { None };
    Value::object([
        ("url", head.url.as_str().into()),
        ("ok", (200..300).contains(&head.status).into()),
        ("status", f64::from(head.status).into()),
        ("statusText", head.status_text.as_str().into()),
        ("headers", write_headers(head.headers.iter().map(|(name, value)| (&**name, &**value)))),
        ("text", text.into()),
    ])
}

/// `text` is there only if the script changed the body.
pub fn read_response(value: &Value, mut response: WireResponse) -> Outcome<WireResponse> {
    let Value::Number(status @ 100.0..=999.0) = value.get("status") else {
        return Err(PluginError::new("responseInterceptor must return the response, with its status."));
    };
    let head = &mut response.head;
    head.status = status as u16;
    head.status_text = value.get("statusText").to_text();
    let headers = value.get("headers");
    if headers != write_headers(head.headers.iter().map(|(name, value)| (&**name, &**value))) {
        head.headers = read_headers(&headers).into_iter().map(|(name, value)| (name.to_lowercase(), value)).collect();
    }
    if let Value::Text(text) = value.get("text") {
        response.body = text.into_bytes();
    }
    Ok(response)
}

/// A multipart body is a `Map` of its fields, and a file is `@` and its name.
fn write_immutable_request(request: &Request) -> Value {
    let file = |name: &str| Value::from(format!("@{name}"));
    let body = match &request.body {
        None => Value::Undefined,
        Some(Body::Text(text)) => text.as_str().into(),
        Some(Body::File(it)) => file(&it.name),
        Some(Body::Multipart(parts)) => Value::map(parts.iter().map(|part| match &part.content {
            PartContent::Text(text) => (part.name.as_str(), text.as_str().into()),
            PartContent::File(it) => (part.name.as_str(), file(&it.name)),
        })),
    };
    let plain = write_request(request);
    Value::Map(plain.entries().to_vec())
        .with("headers", Value::Map(plain.get("headers").entries().to_vec()))
        .with("curlOptions", Value::List(plain.get("curlOptions").items().to_vec()))
        .with("body", body)
}

fn shown_body(request: &Request) -> Option<&str> {
    match &request.body {
        Some(Body::Text(text)) if text.len() <= MAX_SHOWN_BODY_BYTES => Some(text),
        _ => None,
    }
}

fn write_request_headers(request: &Request) -> Value {
    write_headers(request.headers.iter().map(|header| (&*header.name, &*header.value)))
}

/// A repeated header is an array of its values.
fn write_headers<'a>(headers: impl Iterator<Item = (&'a str, &'a str)>) -> Value {
    headers.fold(Value::object([]), |all, (name, value)| match all.get(name) {
        Value::Undefined => all.with(name, value),
        Value::Array(earlier) => all.with(name, Value::Array([earlier, vec![value.into()]].concat())),
        first => all.with(name, Value::Array(vec![first, value.into()])),
    })
}

/// Of names that differ only in case the last wins, so `headers.accept = …` replaces `Accept`.
fn read_headers(headers: &Value) -> Vec<(String, String)> {
    let mut read: Vec<(String, String)> = Vec::new();
    for (name, value) in headers.entries() {
        read.retain(|(earlier, _)| !earlier.eq_ignore_ascii_case(name));
        let values = if let Value::Array(values) = value { values } else { std::slice::from_ref(value) };
        read.extend(values.iter().filter(|it| !it.is_nothing()).map(|it| (name.clone(), it.to_text())));
    }
    read
}

#[cfg(test)]
mod tests {
    use speclens_browser::wire::ResponseHead;

    use super::*;

    fn request(body: Option<Body>) -> Request {
        let headers = vec![Header::new("Accept", "a"), Header::new("X-Tag", "1"), Header::new("X-Tag", "2")];
        Request { headers, body, ..Request::new("POST", Url::parse("https://a.test/x").unwrap()) }
    }

    #[test]
    fn an_untouched_request_is_unchanged() {
        let long = "x".repeat(MAX_SHOWN_BODY_BYTES + 1);
        let form = Body::Multipart(vec![Part::text("a", "b")]);
        for body in [None, Some(Body::Text("é".into())), Some(Body::Text(long)), Some(form)] {
            let before = request(body);
            assert!(read_request(&write_request(&before), &before) == Ok(before));
        }
    }

    #[test]
    fn reads_a_changed_request() {
        let before = request(Some(Body::Text("old".into())));
        let changed = |key, value: Value| read_request(&write_request(&before).with(key, value), &before);
        assert_eq!(changed("url", "/y".into()).unwrap().url.as_str(), "https://a.test/y");
        assert_eq!(changed("method", "put".into()).unwrap().method, "PUT");
        assert_eq!(changed("body", Value::Undefined).unwrap().body, None);
        assert_eq!(
            changed("body", Value::object([("a", 1.0.into())])).unwrap().body,
            Some(Body::Text("{\"a\":1}".into()))
        );
        let headers = write_request_headers(&before).with("accept", "b").with("X-Tag", Value::Undefined);
        assert_eq!(changed("headers", headers).unwrap().headers, [Header::new("accept", "b")]);
        assert_eq!(changed("url", "http://".into()).unwrap_err().message, "The request's url, http://, is not a URL.");
        assert!(read_request(&Value::Undefined, &before).is_err());
    }

    #[test]
    fn a_body_that_is_not_text_passes_a_response_interceptor_unchanged() {
        let response = WireResponse { head: ResponseHead::new(request(None).url, 200), body: vec![0xff, 0] };
        assert_eq!(write_response(&response).get("text"), Value::Undefined);
        assert_eq!(read_response(&write_response(&response), response.clone()), Ok(response.clone()));
        assert!(read_response(&write_response(&response).with("status", 7.0), response).is_err());
    }
}
