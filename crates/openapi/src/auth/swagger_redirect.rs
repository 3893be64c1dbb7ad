//! The redirect page of a site's Swagger UI, which its OAuth client is most likely registered with.

use url::Url;

/// Where the framework that serves a spec at this URL puts that page, unless it is told otherwise.
pub fn usual_redirect_uri(spec: &Url) -> Option<Url> {
    if !matches!(spec.scheme(), "http" | "https") {
        return None;
    }
    let mut page = spec.origin().ascii_serialization();
    page.push_str(&usual_path(spec.path()));
    page.parse().ok()
}

/// Whether `uri` is named like Swagger UI's redirect page.
pub fn is_swagger_ui_redirect(uri: &str) -> bool {
    uri.ends_with("/oauth2-redirect.html") || uri.ends_with("/docs/oauth2-redirect")
}

fn usual_path(path: &str) -> String {
    const PAGE: &str = "oauth2-redirect.html";
    // FastAPI
    if let Some(root) = path.strip_suffix("/openapi.json") {
        return format!("{root}/docs/oauth2-redirect");
    }
    // springdoc
    if let Some((root, _)) = path.split_once("/v3/api-docs") {
        return format!("{root}/swagger-ui/{PAGE}");
    }
    // Swashbuckle and swaggo
    if let Some((root, _)) = path.split_once("/swagger/") {
        return format!("{root}/swagger/{PAGE}");
    }
    // NestJS
    if let Some(docs) = path.strip_suffix("-json").or(path.strip_suffix("-yaml")) {
        return format!("{docs}/{PAGE}");
    }
    // drf-spectacular
    if path.ends_with("/schema/") {
        return format!("{path}swagger-ui/{PAGE}");
    }
    let folder = path.rsplit_once('/').map_or("", |(folder, _)| folder);
    format!("{folder}/{PAGE}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(path: &str, expected: &str) {
        let found = usual_redirect_uri(&format!("https://me:pw@a.example{path}?key=1").parse().unwrap()).unwrap();
        assert_eq!(found.as_str(), format!("https://a.example{expected}"));
        assert!(is_swagger_ui_redirect(found.as_str()));
    }

    #[test]
    fn each_framework_has_its_own_page() {
        check("/api/openapi.json", "/api/docs/oauth2-redirect");
        check("/v3/api-docs/pets", "/swagger-ui/oauth2-redirect.html");
        check("/swagger/v1/swagger.json", "/swagger/oauth2-redirect.html");
        check("/api-json", "/api/oauth2-redirect.html");
        check("/api/schema/", "/api/schema/swagger-ui/oauth2-redirect.html");
        check("/docs/pets.yaml", "/docs/oauth2-redirect.html");
        check("//other.example/spec", "//other.example/oauth2-redirect.html");
        assert_eq!(usual_redirect_uri(&"file:///openapi.json".parse().unwrap()), None);
        assert!(!is_swagger_ui_redirect("https://speclens.invalid/oauth2-redirect"));
    }
}
