//! Reads a crate's source into its modules: what each defines, imports and mentions.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree};

use super::Location;
use crate::Result;
use crate::files::Tree;

/// The segments of a path. An absolute one starts with `crate` or with another crate's name. A glob ends with `*`.
pub type Path = Vec<String>;

/// By absolute path.
pub type Modules = BTreeMap<Path, Module>;

/// An import inside a function counts as its module's.
pub struct Module {
    pub declared_at: Location,
    /// The names of its items, apart from modules.
    pub items: BTreeSet<String>,
    /// The paths of its imports as written, by the name that each brings in.
    pub imports: BTreeMap<String, Path>,
    /// The modules from which it imports `*`, as written.
    pub globs: Vec<Path>,
    /// Every import, and every other path of two segments or more.
    pub mentions: Vec<Mention>,
    /// The types of its `impl` blocks that name no trait.
    pub impls: Vec<Mention>,
}

pub struct Mention {
    pub path: Path,
    pub location: Location,
}

/// Follows the `mod` declarations from `lib.rs` in `folder`, and leaves out what is under `#[cfg(test)]`.
pub fn read(folder: &str, tree: &Tree) -> Result<Modules> {
    let file = format!("{folder}/lib.rs");
    let mut modules = Modules::new();
    let items = parse(&file, tree)?;
    let root = ModuleSource {
        path: vec!["crate".to_owned()],
        declared_at: Location { file: file.clone(), line: 1 },
        file,
        folder: folder.to_owned(),
        items,
    };
    let mut pending = vec![root];
    while let Some(source) = pending.pop() {
        let mut reader = Reader { file: &source.file, module: Module::new(&source.declared_at), children: Vec::new() };
        for item in &source.items {
            reader.visit_item(item);
        }
        for child in reader.children {
            pending.push(source.child(child, tree)?);
        }
        // Two modules may share a name under opposite `#[cfg]`s.
        match modules.get_mut(&source.path) {
            Some(twin) => twin.absorb(reader.module),
            None => {
                modules.insert(source.path.clone(), reader.module);
            }
        }
    }
    Ok(modules)
}

impl Module {
    fn new(declared_at: &Location) -> Self {
        Self {
            declared_at: declared_at.clone(),
            items: BTreeSet::new(),
            imports: BTreeMap::new(),
            globs: Vec::new(),
            mentions: Vec::new(),
            impls: Vec::new(),
        }
    }

    fn absorb(&mut self, other: Self) {
        self.items.extend(other.items);
        self.imports.extend(other.imports);
        self.globs.extend(other.globs);
        self.mentions.extend(other.mentions);
        self.impls.extend(other.impls);
    }
}

struct ModuleSource {
    path: Path,
    declared_at: Location,
    file: String,
    /// Where the files of its child modules are.
    folder: String,
    items: Vec<Item>,
}

impl ModuleSource {
    fn child(&self, declaration: syn::ItemMod, tree: &Tree) -> Result<Self> {
        let name = declaration.ident.to_string();
        let declared_at = locate(&self.file, &declaration.ident);
        if declaration.attrs.iter().any(|attribute| attribute.path().is_ident("path")) {
            return Err(format!("{}:{}: `#[path]` hides a file's layer", self.file, declared_at.line).into());
        }
        let folder = format!("{}/{}", self.folder, name.trim_start_matches("r#"));
        let path = [self.path.as_slice(), &[name]].concat();
        if let Some((_, items)) = declaration.content {
            return Ok(Self { path, declared_at, file: self.file.clone(), folder, items });
        }
        let mut file = format!("{folder}.rs");
        if !tree.contains_key(&file) {
            file = format!("{folder}/mod.rs");
        }
        let items = parse(&file, tree)?;
        Ok(Self { path, declared_at, file, folder, items })
    }
}

fn parse(file: &str, tree: &Tree) -> Result<Vec<Item>> {
    let bytes = tree.get(file).ok_or_else(|| format!("{file} is missing"))?;
    match syn::parse_file(&String::from_utf8_lossy(bytes)) {
        Ok(parsed) => Ok(parsed.items),
        Err(error) => Err(format!("{file}:{}: {error}", error.span().start().line).into()),
    }
}

fn locate(file: &str, name: &Ident) -> Location {
    Location { file: file.to_owned(), line: name.span().start().line }
}

/// Collects one module. Its children are set aside for readers of their own.
struct Reader<'a> {
    file: &'a str,
    module: Module,
    children: Vec<syn::ItemMod>,
}

impl Reader<'_> {
    fn import(&mut self, mut path: Path, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.import(path, &step.tree);
            }
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.import(path.clone(), tree)),
            UseTree::Glob(glob) => {
                self.module.globs.push(path.clone());
                path.push("*".to_owned());
                let location = Location { file: self.file.to_owned(), line: glob.star_token.span.start().line };
                return self.module.mentions.push(Mention { path, location });
            }
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        if let Some(alias) = alias.or_else(|| path.last().cloned()) {
            self.module.imports.insert(alias, path.clone());
        }
        self.module.mentions.push(Mention { path, location: locate(self.file, name) });
    }

    fn mention(&self, segments: &[&Ident]) -> Option<Mention> {
        let location = locate(self.file, segments.first()?);
        Some(Mention { path: segments.iter().map(ToString::to_string).collect(), location })
    }

    /// Finds the paths in a macro's or an attribute's arguments, which have no grammar that `syn` knows.
    fn scan(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut rest = tokens.as_slice();
        let mut follows_impl = false;
        while let [first, after @ ..] = rest {
            rest = after;
            let mut segments = match first {
                TokenTree::Ident(name) => vec![name],
                TokenTree::Group(group) => {
                    self.scan(group.stream());
                    continue;
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => continue,
            };
            while let Some([TokenTree::Ident(name), after @ ..]) = after_separator(rest) {
                segments.push(name);
                rest = after;
            }
            if let Some([TokenTree::Group(group), ..]) = after_separator(rest)
                && group.delimiter() == Delimiter::Brace
                && let Ok(tree) = syn::parse2(TokenTree::Group(group.clone()).into())
            {
                self.import(segments.iter().map(ToString::to_string).collect(), &tree);
            } else if segments.len() > 1 {
                self.module.mentions.extend(self.mention(&segments));
            }
            if follows_impl {
                self.module.impls.extend(self.mention(&segments));
            }
            follows_impl = segments[0] == "impl";
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, item: &Item) {
        let (attributes, name) = attributes_and_name(item);
        if attributes.iter().any(is_cfg_test) {
            return;
        }
        self.module.items.extend(name.map(ToString::to_string));
        visit::visit_item(self, item);
    }

    fn visit_item_mod(&mut self, declaration: &syn::ItemMod) {
        self.children.push(declaration.clone());
    }

    fn visit_item_use(&mut self, import: &syn::ItemUse) {
        self.import(Path::new(), &import.tree);
    }

    fn visit_item_extern_crate(&mut self, import: &syn::ItemExternCrate) {
        let alias = import.rename.as_ref().map_or(&import.ident, |(_, alias)| alias);
        let name = if import.ident == "self" { "crate".to_owned() } else { import.ident.to_string() };
        self.module.imports.insert(alias.to_string(), vec![name.clone()]);
        self.module.mentions.push(Mention { path: vec![name], location: locate(self.file, alias) });
    }

    fn visit_item_impl(&mut self, block: &syn::ItemImpl) {
        if let (None, syn::Type::Path(self_type)) = (&block.trait_, &*block.self_ty) {
            self.module.impls.extend(self.mention(&segments_of(&self_type.path)));
        }
        visit::visit_item_impl(self, block);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.module.mentions.extend(self.mention(&segments_of(path)));
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.scan(call.tokens.clone());
    }

    fn visit_meta_list(&mut self, attribute: &syn::MetaList) {
        self.visit_path(&attribute.path);
        self.scan(attribute.tokens.clone());
    }

    /// `pub(in crate::features)` uses nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

fn segments_of(path: &syn::Path) -> Vec<&Ident> {
    path.segments.iter().map(|segment| &segment.ident).collect()
}

/// The tokens after a leading `::`.
fn after_separator(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let [TokenTree::Punct(first), TokenTree::Punct(second), rest @ ..] = tokens else { return None };
    if first.as_char() == ':' && second.as_char() == ':' { Some(rest) } else { None }
}

fn attributes_and_name(item: &Item) -> (&[Attribute], Option<&Ident>) {
    match item {
        Item::Const(item) => (&item.attrs, Some(&item.ident)),
        Item::Enum(item) => (&item.attrs, Some(&item.ident)),
        Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
        Item::Impl(item) => (&item.attrs, None),
        Item::Macro(item) => (&item.attrs, item.ident.as_ref()),
        Item::Mod(item) => (&item.attrs, None),
        Item::Static(item) => (&item.attrs, Some(&item.ident)),
        Item::Struct(item) => (&item.attrs, Some(&item.ident)),
        Item::Trait(item) => (&item.attrs, Some(&item.ident)),
        Item::Type(item) => (&item.attrs, Some(&item.ident)),
        Item::Use(item) => (&item.attrs, None),
        _ => (&[], None),
    }
}

fn is_cfg_test(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg") && attribute.parse_args::<Ident>().is_ok_and(|condition| condition == "test")
}
