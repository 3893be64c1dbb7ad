//! Every option, declared once. [`Options`], validation, the form and the table in `docs/settings.md` come from here.

use serde_json::Value;

use crate::declaration::{Column, ColumnKind, Declaration, Group, Kind, Reach, Shape};
use crate::values::*;

macro_rules! options {
    ($($group:ident { $(
        $field:ident: $type:ty = $name:literal, $kind:expr, default $default:literal, from $reach:ident
        $(, docker $docker:literal)? $(, secret $secret:literal)?;
        $label:literal: $description:literal
    )* })*) => {
        /// The value of every option for one document.
        #[derive(Clone, Debug, PartialEq)]
        pub struct Options {
            $($(#[doc = concat!("`", $name, "`. ", $description)] pub $field: $type,)*)*
        }

        pub static DECLARATIONS: &[Declaration] = &[$($(Declaration {
            name: $name,
            label: $label,
            description: $description,
            group: Group::$group,
            kind: $kind,
            default: $default,
            docker: options!(@either $(Some($docker),)? None),
            secret: options!(@either $($secret,)? false),
            reach: Reach::$reach,
        },)*)*];

        impl Options {
            /// `values` are checked, and in the order of [`DECLARATIONS`].
            fn read(values: &mut dyn Iterator<Item = &Value>) -> Self {
                Self { $($($field: FromChecked::from_checked(values.next().unwrap_or(&Value::Null)),)*)* }
            }
        }
    };
    (@either $first:expr $(, $second:expr)?) => { $first };
}

options! {
    Documents {
        auto_render: bool = "autoRender", Kind::Flag, default "true", from Settings;
        "Render automatically": "Show a raw OpenAPI document as a reference when it opens. When off, the page and its content type are left alone."

        docs_pages: DocsPages = "docsPages", Kind::OneOf(DocsPages::NAMES), default r#""offer""#, from Settings;
        "Docs pages": "On a page that shows another viewer: `offer` a small button, `open` Speclens at once, or nothing (`off`)."

        urls: Vec<NamedUrl> = "urls", URLS, default "[]", from ConfigUrl, docker "URLS";
        "Spec switcher": "Documents to offer in the top bar. Names and URLs must be unique."

        urls_primary_name: Option<String> = "urls.primaryName", Kind::Text, default "null", from Query, docker "URLS_PRIMARY_NAME";
        "First spec": "The name of the entry in `urls` to list first. The spec on screen is always the one that you opened."

        config_url: Option<String> = "configUrl", Kind::Url, default "null", from Query, docker "CONFIG_URL";
        "Configuration URL": "A JSON or YAML file of options that override these. It cannot add a plugin or touch credentials."

        query_config_enabled: bool = "queryConfigEnabled", Kind::Flag, default "false", from Settings, docker "QUERY_CONFIG_ENABLED";
        "Options in the query string": "Let the address set display options, as in `?docExpansion=none`."

        validator_url: Validator = "validatorUrl", Kind::OneOf(Validator::NAMES), default r#""local""#, from Query, docker "VALIDATOR_URL";
        "Validation": "`local` checks the document in the browser, and `none` turns the check off. No online validator is ever called."
    }
    Display {
        theme: Theme = "theme", Kind::OneOf(Theme::NAMES), default r#""system""#, from Query;
        "Theme": "Light or dark colours, or whichever the system uses."

        layout: String = "layout", Kind::Text, default r#""StandaloneLayout""#, from Query, docker "LAYOUT";
        "Layout": "`StandaloneLayout` has the top bar and `BaseLayout` does not. Plugins can add others."

        doc_expansion: DocExpansion = "docExpansion", Kind::OneOf(DocExpansion::NAMES), default r#""list""#, from Query, docker "DOC_EXPANSION";
        "Open at the start": "`list` opens the tags, `full` also their operations, and `none` nothing."

        deep_linking: bool = "deepLinking", Kind::Flag, default "true", from Query, docker "DEEP_LINKING";
        "Deep links": "Keep the open tag or operation in the address, and follow such links."

        filter: Filter = "filter", Kind::FlagOrText, default "true", from Query, docker "FILTER";
        "Filter": "Show the filter box. A text also fills it in."

        max_displayed_tags: Option<usize> = "maxDisplayedTags", Kind::Integer { min: 0, max: 1_000_000 }, default "null", from Query, docker "MAX_DISPLAYED_TAGS";
        "Most tags shown": "List only this many tags. Without a number, all are listed."

        tags_sorter: TagsSorter = "tagsSorter", Kind::OneOf(TagsSorter::NAMES), default r#""none""#, from Query;
        "Sort tags": "`alpha` sorts by name, and `none` keeps the document's order."

        operations_sorter: OperationsSorter = "operationsSorter", Kind::OneOf(OperationsSorter::NAMES), default r#""none""#, from Query;
        "Sort operations": "`alpha` sorts by path, `method` by HTTP method, and `none` keeps the document's order."

        display_operation_id: bool = "displayOperationId", Kind::Flag, default "false", from Query, docker "DISPLAY_OPERATION_ID";
        "Operation IDs": "Show each `operationId` in the list of operations."

        show_extensions: bool = "showExtensions", Kind::Flag, default "false", from Query, docker "SHOW_EXTENSIONS";
        "Vendor extensions": "Show the `x-` fields of operations, parameters, responses and schemas."

        show_common_extensions: bool = "showCommonExtensions", Kind::Flag, default "true", from Query, docker "SHOW_COMMON_EXTENSIONS";
        "Parameter constraints": "Show a parameter's pattern and its limits of length and value."

        syntax_highlight_activate: bool = "syntaxHighlight.activate", Kind::Flag, default "true", from Query;
        "Syntax highlighting": "Colour examples, responses and snippets. `syntaxHighlight: false` also turns this off."

        syntax_highlight_theme: SyntaxTheme = "syntaxHighlight.theme", Kind::OneOf(SyntaxTheme::NAMES), default r#""agate""#, from Query;
        "Code colours": "The colour scheme of highlighted code."
    }
    Schemas {
        default_model_rendering: ModelRendering = "defaultModelRendering", Kind::OneOf(ModelRendering::NAMES), default r#""example""#, from Query, docker "DEFAULT_MODEL_RENDERING";
        "Show first": "Whether a body starts on its example or on its schema (`model`)."

        default_model_expand_depth: i32 = "defaultModelExpandDepth", DEPTH, default "1", from Query, docker "DEFAULT_MODEL_EXPAND_DEPTH";
        "Depth in operations": "How many levels of a body's schema start open."

        default_models_expand_depth: i32 = "defaultModelsExpandDepth", DEPTH, default "1", from Query, docker "DEFAULT_MODELS_EXPAND_DEPTH";
        "Depth in the schema list": "How many levels of the list of schemas start open. `-1` hides the list."
    }
    Requests {
        try_it_out_enabled: bool = "tryItOutEnabled", Kind::Flag, default "true", from Query, docker "TRY_IT_OUT_ENABLED";
        "Ready to send": "Open operations with their inputs editable, without a click on Try it out."

        supported_submit_methods: Vec<String> = "supportedSubmitMethods", Kind::SomeOf(METHODS), default r#"["get","put","post","delete","options","head","patch","trace","query","other"]"#, from ConfigUrl, docker "SUPPORTED_SUBMIT_METHODS";
        "Methods that can be sent": "Operations with any other method are only shown. `other` stands for the methods of `additionalOperations`."

        default_server: Option<String> = "defaultServer", Kind::Url, default "null", from Settings;
        "Default server": "The server URL to select at the start. It need not be one that the document lists."

        extra_headers: Vec<Header> = "extraHeaders", HEADERS, default "[]", from Settings;
        "Extra headers": "Added to every request that you send. Exports leave out those marked secret or named like a credential."

        send_cookies: bool = "sendCookies", Kind::Flag, default "true", from Settings;
        "Browser's cookies": "Send the browser's cookies with requests. When off they go nowhere, whatever `withCredentials` says."

        with_credentials: bool = "withCredentials", Kind::Flag, default "false", from Settings, docker "WITH_CREDENTIALS";
        "Cookies for other origins": "Send the browser's cookies to granted origins as well as to the document's own."

        csrf_enabled: bool = "csrf.enabled", Kind::Flag, default "false", from Settings;
        "CSRF token": "Requests to the document's own origin carry its `Origin`, `Referer` and CSRF token. Only in a site rule that names a host."

        csrf_cookie_name: Option<String> = "csrf.cookieName", Kind::Text, default "null", from Settings;
        "CSRF cookie": "The cookie that holds the token, if it is not `csrftoken` or `XSRF-TOKEN`."

        csrf_header_name: Option<String> = "csrf.headerName", Kind::Text, default "null", from Settings;
        "CSRF header": "The header that takes the token, if it is not `X-CSRFToken` or `X-XSRF-TOKEN`."

        display_request_duration: bool = "displayRequestDuration", Kind::Flag, default "true", from Query, docker "DISPLAY_REQUEST_DURATION";
        "Request duration": "Show how long each request took."

        show_mutated_request: bool = "showMutatedRequest", Kind::Flag, default "true", from Settings, docker "SHOW_MUTATED_REQUEST";
        "Show intercepted requests": "Make snippets from the request as a plugin's `requestInterceptor` left it."

        file_upload_media_types: Vec<String> = "fileUploadMediaTypes", Kind::TextList, default r#"["application/octet-stream","image/","audio/","video/"]"#, from Query;
        "File media types": "A body whose media type starts with one of these gets a file picker."

        request_snippets_enabled: bool = "requestSnippetsEnabled", Kind::Flag, default "true", from Query;
        "Request snippets": "Offer each request in several languages. When off, there is one cURL command."

        request_snippets_default_expanded: bool = "requestSnippets.defaultExpanded", Kind::Flag, default "true", from Query;
        "Snippets start open": "Show the snippet without a click."

        request_snippets_languages: Option<Vec<String>> = "requestSnippets.languages", Kind::TextList, default "null", from Query;
        "Snippet languages": "Offer only these generators, such as `curl_bash`. Without a list, all are offered."

        request_snippets_generators: Vec<SnippetGenerator> = "requestSnippets.generators", GENERATORS, default "[]", from ConfigUrl;
        "Snippet titles": "The title and syntax of a built-in generator, or of a plugin's `requestSnippetGenerator_<name>`."
    }
    Authorization {
        persist_authorization: bool = "persistAuthorization", Kind::Flag, default "false", from Settings, docker "PERSIST_AUTHORIZATION";
        "Remember credentials": "Keep credentials after the browser closes."

        oauth2_redirect_url: Option<String> = "oauth2RedirectUrl", Kind::Url, default "null", from Settings, docker "OAUTH2_REDIRECT_URL";
        "Redirect URL": "A redirect URI that the provider already knows, such as a Swagger UI's `oauth2-redirect.html`."

        oauth_client_id: Option<String> = "initOAuth.clientId", Kind::Text, default "null", from Settings, docker "OAUTH_CLIENT_ID";
        "Client ID": "Filled in for OAuth 2 and OpenID Connect."

        oauth_client_secret: Option<String> = "initOAuth.clientSecret", Kind::Text, default "null", from Settings, docker "OAUTH_CLIENT_SECRET", secret true;
        "Client secret": "Used when you sign in without typing one. The dialog never shows it."

        oauth_app_name: Option<String> = "initOAuth.appName", Kind::Text, default "null", from Settings, docker "OAUTH_APP_NAME";
        "Application name": "Shown in the Authorize dialog."

        oauth_realm: Option<String> = "initOAuth.realm", Kind::Text, default "null", from Settings, docker "OAUTH_REALM";
        "Realm": "Sent as the `realm` parameter to the authorization and token URLs."

        oauth_scopes: Vec<String> = "initOAuth.scopes", Kind::TextList, default "[]", from Settings, docker "OAUTH_SCOPES";
        "Scopes": "The scopes that are selected at the start."

        oauth_scope_separator: String = "initOAuth.scopeSeparator", Kind::Text, default r#"" ""#, from Settings, docker "OAUTH_SCOPE_SEPARATOR";
        "Scope separator": "Put between scopes in a request. The standard one is a space."

        oauth_additional_query_string_params: Vec<(String, String)> = "initOAuth.additionalQueryStringParams", PARAMETERS, default "[]", from Settings, docker "OAUTH_ADDITIONAL_PARAMS";
        "Extra parameters": "Added to the authorization and token URLs, such as `audience`."

        oauth_use_basic_authentication: bool = "initOAuth.useBasicAuthenticationWithAccessCodeGrant", Kind::Flag, default "false", from Settings, docker "OAUTH_USE_BASIC_AUTH";
        "Client secret in a header": "In the authorization code flow, send the client's ID and secret by HTTP Basic instead of in the body."

        oauth_use_pkce: bool = "initOAuth.usePkceWithAuthorizationCodeGrant", Kind::Flag, default "true", from Settings, docker "OAUTH_USE_PKCE";
        "PKCE": "Protect the authorization code flow with an S256 challenge."

        preauthorize_basic: Vec<BasicPreauthorization> = "preauthorizeBasic", BASIC, default "[]", from Settings, secret true;
        "Preset passwords": "A user name and password for each HTTP Basic scheme named here."

        preauthorize_api_key: Vec<ApiKeyPreauthorization> = "preauthorizeApiKey", API_KEYS, default "[]", from Settings, secret true;
        "Preset keys and tokens": "A value for each API key or Bearer scheme named here, without the word `Bearer`."
    }
    Plugins {
        plugin_load_type: PluginLoadType = "pluginsOptions.pluginLoadType", Kind::OneOf(PluginLoadType::NAMES), default r#""chain""#, from Settings;
        "Several wrappers": "When plugins wrap the same component, `chain` applies them all and `legacy` only the last."

        safe_render_component_list: Vec<String> = "safeRender.componentList", Kind::TextList, default "[]", from Settings;
        "Guarded components": "More components to put in an error boundary."

        safe_render_full_override: bool = "safeRender.fullOverride", Kind::Flag, default "false", from Settings;
        "Guard only these": "Use that list in place of the built-in one."
    }
}

impl Options {
    /// Whether `supportedSubmitMethods` lets `method`, in any case, be sent.
    pub fn can_submit(&self, method: &str) -> bool {
        let name = METHODS.iter().find(|known| known.eq_ignore_ascii_case(method)).unwrap_or(&"other");
        self.supported_submit_methods.iter().any(|allowed| allowed == name)
    }

    pub(crate) fn from_values(values: &mut dyn Iterator<Item = &Value>) -> Self {
        let mut options = Self::read(values);
        // Scopes may be given as one text, joined by a separator that another layer sets.
        let scopes = options.oauth_scopes.iter().flat_map(|scope| scope.split(&options.oauth_scope_separator));
        options.oauth_scopes = scopes.filter(|scope| !scope.is_empty()).map(str::to_owned).collect();
        options
    }
}

impl Default for Options {
    fn default() -> Self {
        crate::Resolved::default().options
    }
}

const METHODS: &[&str] = &["get", "put", "post", "delete", "options", "head", "patch", "trace", "query", "other"];
const DEPTH: Kind = Kind::Integer { min: -1, max: 1000 };
const NAME: Column = column("name", "Name", ColumnKind::Text);
const SCHEME: Column = column("authDefinitionKey", "Scheme", ColumnKind::Text);

const URLS: Kind = Kind::Table { shape: Shape::List, columns: &[NAME, column("url", "URL", ColumnKind::Url)] };
const PARAMETERS: Kind =
    Kind::Table { shape: Shape::Pairs, columns: &[NAME, column("value", "Value", ColumnKind::Text)] };
const HEADERS: Kind = Kind::Table {
    shape: Shape::List,
    columns: &[
        column("name", "Name", ColumnKind::HeaderName),
        column("value", "Value", ColumnKind::HeaderValue),
        column("secret", "Secret", ColumnKind::Flag),
    ],
};
const GENERATORS: Kind = Kind::Table {
    shape: Shape::Keyed,
    columns: &[NAME, column("title", "Title", ColumnKind::Text), column("syntax", "Syntax", ColumnKind::Text)],
};
const BASIC: Kind = Kind::Table {
    shape: Shape::List,
    columns: &[
        SCHEME,
        column("username", "User name", ColumnKind::Text),
        column("password", "Password", ColumnKind::Password),
    ],
};
const API_KEYS: Kind =
    Kind::Table { shape: Shape::List, columns: &[SCHEME, column("apiKeyValue", "Key or token", ColumnKind::Password)] };

const fn column(name: &'static str, label: &'static str, kind: ColumnKind) -> Column {
    Column { name, label, kind }
}
