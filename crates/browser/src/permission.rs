use url::Url;

/// The permission that reaching `url` needs. Such patterns have no port.
pub fn host_permission(url: &Url) -> String {
    format!("{}://{}/*", url.scheme(), url.host_str().unwrap_or_default())
}
