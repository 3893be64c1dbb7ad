//! Where requests go.

use url::Url;

use super::{Operation, Spec, Version};
use crate::{Node, text::fill_template};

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
        let base_path = format!("/{}", self.root().text("basePath").unwrap_or_default().trim_start_matches('/'));
        let served_from = self.url().filter(|url| matches!(url.scheme(), "http" | "https"));
        let own_host = served_from.map(|url| &url[url::Position::BeforeHost..url::Position::AfterPort]);
        let Some(host) = self.root().text("host").filter(|host| !host.is_empty()).or(own_host) else {
            return vec![Server::at(&base_path)];
        };
        let mut schemes: Vec<_> = holder.texts_of("schemes").collect();
        if schemes.is_empty() {
            schemes.push(served_from.map_or("https", Url::scheme));
        }
        schemes.into_iter().map(|scheme| Server::at(&format!("{scheme}://{host}{base_path}"))).collect()
    }
}

impl Operation {
    /// The servers that the operation or its path names in place of the spec's.
    pub fn own_servers(self) -> Option<Vec<Server>> {
        if self.spec.version() == Version::Swagger2 {
            let own = self.node.texts_of("schemes").next().map(|_| self.spec.swagger_servers(self.node));
            return own.filter(|servers| *servers != self.spec.servers());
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
        let url = Url::options().base_url(spec.url()).parse(if address.is_empty() { "/" } else { &address });
        url.map_err(|cause| format!("The server \"{address}\" is not a valid address: {cause}"))
    }
}
