//! The request itself.

use url::Url;

use crate::{
    encoding::{Body, Header, boundary, is_token},
    spec::Location,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub method: String,
    pub url: Url,
    /// Cookies are one `Cookie` header. A multipart `Content-Type` gets its boundary from `encode`.
    pub headers: Vec<Header>,
    pub body: Option<Body>,
    /// The headers, query parameters and cookies whose values are secret, by name, and the secret texts in the path.
    pub secrets: Vec<(Location, String)>,
    /// Swagger UI's `curlOptions`: more arguments for the curl snippets.
    pub curl_options: Vec<String>,
}

impl Request {
    pub fn new(method: &str, url: Url) -> Request {
        Request {
            method: method.to_owned(),
            url,
            headers: Vec::new(),
            body: None,
            secrets: Vec::new(),
            curl_options: Vec::new(),
        }
    }

    /// Such as `https://api.example.com`.
    pub fn origin(&self) -> String {
        self.url.origin().ascii_serialization()
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|header| header.is(name)).map(|header| header.value.as_str())
    }

    /// Replaces the header of that name, or adds it.
    pub fn set_header(&mut self, name: &str, value: &str) {
        let header = Header::new(name, value);
        match self.headers.iter_mut().find(|header| header.is(name)) {
            Some(old) => *old = header,
            None => self.headers.push(header),
        }
    }

    pub fn remove_header(&mut self, name: &str) {
        self.headers.retain(|header| !header.is(name));
    }

    /// The headers and the body's bytes, as they are sent.
    pub fn encode(&self) -> (Vec<Header>, Option<Vec<u8>>) {
        let Some(body) = &self.body else { return (self.headers.clone(), None) };
        let Body::Multipart(parts) = body else { return (self.headers.clone(), Some(body.bytes(""))) };
        let boundary = boundary(parts);
        (self.headers_with_boundary(&boundary), Some(body.bytes(&boundary)))
    }

    /// For whatever chooses a multipart body's boundary, and so writes the `Content-Type` itself.
    pub(crate) fn headers_without_content_type(&self) -> Vec<Header> {
        self.headers.iter().filter(|header| !header.is("content-type")).cloned().collect()
    }

    pub(crate) fn headers_with_boundary(&self, boundary: &str) -> Vec<Header> {
        let mut headers = self.headers_without_content_type();
        headers.push(Header::new("Content-Type", &format!("{}; boundary={boundary}", self.multipart_type())));
        headers
    }

    /// Why no client could send this as HTTP.
    pub fn check(&self) -> Result<(), String> {
        if !matches!(self.url.scheme(), "http" | "https") {
            return Err("The server is not an http or https address. Choose a server, or enter your own.".to_owned());
        }
        if !is_token(&self.method) {
            return Err(format!("\"{}\" is not a valid method.", self.method));
        }
        self.headers.iter().try_for_each(Header::check)
    }

    /// Why a browser cannot send this, though other clients can.
    pub fn why_browsers_refuse(&self) -> Option<String> {
        match self.method.to_ascii_uppercase().as_str() {
            method @ ("GET" | "HEAD") if self.body.is_some() => {
                Some(format!("Browsers cannot send a body with {method}. The cURL snippet can."))
            }
            method @ ("TRACE" | "TRACK" | "CONNECT") => {
                Some(format!("Browsers cannot send {method} requests. The cURL snippet can."))
            }
            _ => None,
        }
    }

    /// The `Content-Type` of a multipart body, without any boundary.
    pub fn multipart_type(&self) -> String {
        let pieces = self.header("content-type").unwrap_or("multipart/form-data").split(';').map(str::trim);
        pieces.filter(|piece| !piece.to_ascii_lowercase().starts_with("boundary=")).collect::<Vec<_>>().join("; ")
    }
}
