//! Where requests go.

use url::Url;

use super::{Operation, Spec, Version};
use crate::{
    Node,
    address::{starts_with_host, with_scheme},
    text::{fill_template, has_scheme},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Server {
    /// May be relative, and may hold `{variables}`.
    pub template: String,
    pub name: Option<&'static str>,
    pub description: Option<&'static str>,
    pub variables: Vec<ServerVariable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ServerVariable {
    pub name: &'static str,
    pub default: &'static str,
    pub choices: Vec<&'static str>,
    pub description: Option<&'static str>,
}

impl Spec {
    /// Never empty: a spec that names no server is served by its own origin.
    pub fn servers(&self) -> Vec<Server> {
        let named = match self.version {
            Version::Swagger2 => Some(self.swagger_servers(self.root())),
            _ => self.root().get("servers").and_then(|list| self.servers_in(list)),
        };
        named.unwrap_or_else(|| vec![Server::at("/")])
    }

    /// The origin that served the spec, with the first server's path, if the spec names only other origins. A spec often
    /// names its production host while a developer runs it on their own.
    pub fn server_at_own_origin(&self) -> Option<Url> {
        let mut own = self.served_from()?.clone();
        let named: Vec<_> = self.servers().iter().filter_map(|server| server.url(self, |_| None).ok()).collect();
        if named.iter().any(|url| url.origin() == own.origin()) {
            return None;
        }
        own.set_path(named.first().map_or("/", Url::path));
        own.set_query(None);
        own.set_fragment(None);
        // Both fail only where the URL can hold no login.
        let _ = (own.set_username(""), own.set_password(None));
        Some(own)
    }

    fn servers_in(&self, list: Node<'static>) -> Option<Vec<Server>> {
        let variable = |(name, node): (_, Node<'static>)| ServerVariable {
            name,
            default: node.text("default").or(node.texts_of("enum").next()).unwrap_or_default(),
            choices: node.texts_of("enum").collect(),
            description: node.text("description"),
        };
        let server = |node| {
            let node = self.resolve(node).ok()?;
            Some(Server {
                template: node.text("url")?.trim().to_owned(),
                name: node.text("name"),
                description: node.text("description"),
                variables: node.entries_of("variables").map(variable).collect(),
            })
        };
        Some(self.resolve(list).ok()?.items().filter_map(server).collect::<Vec<_>>()).filter(|it| !it.is_empty())
    }

    /// One server for each of `holder`'s `schemes`. What is not given is the spec's own.
    fn swagger_servers(&self, holder: Node<'static>) -> Vec<Server> {
        let Address { scheme, host, base_path } = Address::of(self.root());
        let Some(host) = host.or_else(|| self.own_host()) else { return vec![Server::at(&base_path)] };
        let mut schemes: Vec<_> = holder.texts_of("schemes").collect();
        if schemes.is_empty() {
            schemes.push(scheme.or(self.served_from().map(Url::scheme)).unwrap_or("https"));
        }
        schemes.sort_by_key(|listed| Some(*listed) != scheme);
        schemes.into_iter().map(|scheme| Server::at(&format!("{scheme}://{host}{base_path}"))).collect()
    }

    /// Whether the spec lists no schemes, and one is known to work: it stands in `host`, or that host served the spec.
    /// Generators then stamp a scheme on each operation regardless, as Kubernetes does behind its plain HTTP proxy.
    fn has_proven_scheme(&self) -> bool {
        let Address { scheme, host, .. } = Address::of(self.root());
        self.root().texts_of("schemes").next().is_none()
            && (scheme.is_some() || host.is_none() || host == self.own_host())
    }

    fn served_from(&self) -> Option<&'static Url> {
        self.url().filter(|url| matches!(url.scheme(), "http" | "https"))
    }

    fn own_host(&self) -> Option<&'static str> {
        self.served_from().map(|url| &url[url::Position::BeforeHost..url::Position::AfterPort])
    }
}

/// Swagger 2.0's `host` and `basePath`. Authors write a whole URL in either.
struct Address {
    scheme: Option<&'static str>,
    host: Option<&'static str>,
    base_path: String,
}

impl Address {
    fn of(root: Node<'static>) -> Address {
        let text = |key| root.text(key).unwrap_or_default().trim();
        let (scheme, host, path_in_host) = split_address(text("host").trim_start_matches('/'));
        let (other_scheme, other_host, path) = match text("basePath") {
            address if has_scheme(address) => split_address(address),
            path => (None, "", path.trim_start_matches('/')),
        };
        let path_in_host = path_in_host.trim_end_matches('/');
        let is_repeated = path_in_host.is_empty() || format!("{path}/").starts_with(&format!("{path_in_host}/"));
        Address {
            scheme: scheme.or(other_scheme),
            host: [host, other_host].into_iter().find(|host| !host.is_empty()),
            base_path: if is_repeated { format!("/{path}") } else { format!("/{path_in_host}/{path}") },
        }
    }
}

/// The scheme, the host, and the path without its first slash.
fn split_address(address: &str) -> (Option<&str>, &str, &str) {
    let (scheme, rest) = address.split_once("://").map_or((None, address), |(scheme, rest)| (Some(scheme), rest));
    let (host, path) = rest.split_once('/').unwrap_or((rest, ""));
    (scheme, host, path)
}

impl Operation {
    /// The servers that the operation or its path names in place of the spec's.
    pub fn own_servers(self) -> Option<Vec<Server>> {
        if self.spec.version() == Version::Swagger2 {
            if self.node.texts_of("schemes").next().is_none() || self.spec.has_proven_scheme() {
                return None;
            }
            return Some(self.spec.swagger_servers(self.node)).filter(|servers| *servers != self.spec.servers());
        }
        [self.node.get("servers"), self.path_part("servers")].into_iter().find_map(|list| self.spec.servers_in(list?))
    }

    pub fn servers(self) -> Vec<Server> {
        self.own_servers().unwrap_or_else(|| self.spec.servers())
    }
}

impl Server {
    pub fn at(address: &str) -> Server {
        Server { template: address.to_owned(), ..Server::default() }
    }

    /// The address with its variables filled in, by `chosen` or else their defaults, resolved against the spec's URL.
    pub fn url(&self, spec: &Spec, chosen: impl Fn(&str) -> Option<String>) -> Result<Url, String> {
        let address = fill_template(&self.template, &|name| {
            let variable = self.variables.iter().find(|variable| variable.name == name)?;
            Some(chosen(name).unwrap_or_else(|| variable.default.to_owned()))
        });
        let address = if starts_with_host(&address) { with_scheme(&address) } else { address };
        let url = Url::options().base_url(spec.url()).parse(if address.is_empty() { "/" } else { &address });
        url.map_err(|cause| format!("The server \"{address}\" is not a valid address: {cause}"))
    }
}
