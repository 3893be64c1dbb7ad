use speclens_openapi::{
    auth::TokenRequest,
    request::{Body, Header, Request},
};

use crate::{Pending, auth::Intercepted, wire::WireResponse};

/// The plugins' chance to change what is sent and received. An error is a sentence for the user.
pub trait Interceptors {
    /// Gives the request to send in place of `request`.
    fn request(&self, request: Request) -> Pending<Result<Request, String>>;

    /// Gives the response to use in place of `response`.
    fn response(&self, response: WireResponse) -> Pending<Result<WireResponse, String>>;
}

impl Intercepted {
    /// What `interceptors` make of this half of a token exchange.
    pub async fn pass_through(self, interceptors: &dyn Interceptors) -> Result<Intercepted, String> {
        match self {
            Intercepted::Request(TokenRequest { method, url, headers, body }) => {
                let mut request = Request::new(&method, url);
                request.headers = headers.into_iter().map(|(name, value)| Header { name, value }).collect();
                request.body = Some(Body::Text(body));
                let changed = interceptors.request(request).await?;
                let (headers, body) = changed.encode();
                Ok(Intercepted::Request(TokenRequest {
                    method: changed.method,
                    url: changed.url,
                    headers: headers.into_iter().map(|Header { name, value }| (name, value)).collect(),
                    body: String::from_utf8_lossy(&body.unwrap_or_default()).into_owned(),
                }))
            }
            Intercepted::Response(head, body) => {
                let changed = interceptors.response(WireResponse { head, body: body.into_bytes() }).await?;
                Ok(Intercepted::Response(changed.head, String::from_utf8_lossy(&changed.body).into_owned()))
            }
        }
    }
}
