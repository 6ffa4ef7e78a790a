//! The traits `Visit` and `VisitMut` and their functions, written from the definitions of the types.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;
use syn::{Fields, GenericArgument, Generics, Item, PathArguments, Type};

use super::names::Scope;

/// The names of the method and the function for a type.
struct Names {
    visit: Ident,
    walk: Ident,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Shared,
    Mutable,
}

struct Writer {
    names: FxHashMap<Ident, Names>,
    access: Access,
}

/// `rules` has the rule of each type that stands for one.
pub(super) fn items(
    types: &[TokenStream],
    rules: &FxHashMap<Ident, String>,
    access: Access,
    is_owned: bool,
) -> syn::Result<Vec<TokenStream>> {
    let mut definitions = Vec::new();
    for tokens in types {
        definitions.extend(syn::parse2::<syn::File>(tokens.clone())?.items);
    }
    let mut scope = Scope::snake(&[]);
    let names = definitions.iter().filter_map(head).map(|(name, _)| {
        let visit = scope.add(&format!("visit_{name}"));
        let walk = format_ident!("{}", visit.to_string().replacen("visit", "walk", 1));
        (name.clone(), Names { visit, walk })
    });
    let writer = Writer {
        names: names.collect(),
        access,
    };
    let (visitor, reference) = match access {
        Access::Shared => (quote!(Visit), quote!(&'a)),
        Access::Mutable => (quote!(VisitMut), quote!(&mut)),
    };
    let parameter = (access == Access::Shared || !is_owned).then(|| quote!('a,));
    let visitor = if parameter.is_some() {
        quote!(#visitor<'a>)
    } else {
        visitor
    };
    let text = if is_owned {
        quote!(rt::OwnedText)
    } else {
        quote!(rt::Text<'a>)
    };
    let (mut methods, mut functions) = (Vec::new(), Vec::new());
    for definition in &definitions {
        let Some((name, generics)) = head(definition) else {
            continue;
        };
        let Names { visit, walk } = &writer.names[name];
        let lifetime = (!generics.params.is_empty()).then(|| quote!(<'a>));
        let call = matches!(definition, Item::Enum(_)).then(|| quote!(()));
        let enter = (rules.get(name)).map(|rule| quote!(visitor.enter(#rule, node.span #call);));
        let (node, body) = (
            quote!(node: #reference ast::#name #lifetime),
            writer.body(definition),
        );
        let (visits, walks) = (
            format!(" Is called for each [`ast::{name}`]."),
            format!(" Visits the parts of an [`ast::{name}`]."),
        );
        methods.push(quote!(#[doc = #visits] fn #visit(&mut self, #node) { #walk(self, node); }));
        functions.push(quote! {
            #[doc = #walks]
            pub fn #walk<#parameter V: #visitor + ?Sized>(visitor: &mut V, #node) { #enter #body }
        });
    }
    let visit = quote! {
        /// Override the methods for the nodes that you want. To go on below one, call its `walk_` function.
        pub trait #visitor {
            /// Is called when the walk of a rule's node starts.
            fn enter(&mut self, rule: &'static str, span: rt::Span) {}
            /// Is called for each token or other piece of text.
            fn text(&mut self, text: #reference #text) {}
            #(#methods)*
        }
    };
    Ok([vec![visit], functions].concat())
}

fn head(item: &Item) -> Option<(&Ident, &Generics)> {
    match item {
        Item::Struct(item) => Some((&item.ident, &item.generics)),
        Item::Enum(item) => Some((&item.ident, &item.generics)),
        _ => None,
    }
}

impl Writer {
    fn body(&self, definition: &Item) -> TokenStream {
        match definition {
            Item::Struct(item) => (item.fields.iter())
                .filter_map(|field| {
                    let name = &field.ident;
                    self.visit(&field.ty, &quote!(node.#name), false)
                })
                .collect(),
            Item::Enum(item) => {
                let (name, variants) = (&item.ident, item.variants.iter());
                let arms: Vec<_> = variants
                    .filter_map(|variant| self.arm(name, variant))
                    .collect();
                let cases = arms
                    .iter()
                    .map(|(pattern, body)| quote!(#pattern => { #body }));
                match &arms[..] {
                    [] => TokenStream::new(),
                    _ if arms.len() == item.variants.len() => quote!(match node { #(#cases)* }),
                    [(pattern, body)] => quote!(if let #pattern = node { #body }),
                    _ => quote!(match node { #(#cases)* _ => {} }),
                }
            }
            _ => TokenStream::new(),
        }
    }

    /// The pattern of a variant and what to do with it, if it holds anything to visit.
    fn arm(&self, owner: &Ident, variant: &syn::Variant) -> Option<(TokenStream, TokenStream)> {
        let (name, mut bindings, mut body) = (&variant.ident, Vec::new(), TokenStream::new());
        for field in &variant.fields {
            let (binding, value) = match &field.ident {
                None => (quote!(node), quote!(node)),
                Some(name) if name == "visitor" => (quote!(visitor: visitor_), quote!(visitor_)),
                Some(name) => (quote!(#name), quote!(#name)),
            };
            if let Some(statement) = self.visit(&field.ty, &value, true) {
                bindings.push(binding);
                body.extend(statement);
            }
        }
        let fields = match variant.fields {
            Fields::Named(_) => quote!({ #(#bindings,)* .. }),
            _ => quote!((#(#bindings),*)),
        };
        (!body.is_empty()).then(|| (quote!(ast::#owner::#name #fields), body))
    }

    /// The statement that visits a value of that type, unless it holds only spans.
    fn visit(&self, kind: &Type, value: &TokenStream, is_reference: bool) -> Option<TokenStream> {
        let Type::Path(kind) = kind else {
            return None;
        };
        let (last, is_own) = (kind.path.segments.last()?, kind.path.segments.len() == 1);
        let (reference, descend) = match self.access {
            Access::Shared => (quote!(&#value), quote!(descend)),
            Access::Mutable => (quote!(&mut #value), quote!(descend_mut)),
        };
        let reference = if is_reference {
            value.clone()
        } else {
            reference
        };
        if let Some(Names { visit, .. }) = self.names.get(&last.ident).filter(|_| is_own) {
            return Some(quote!(visitor.#visit(#reference);));
        }
        if last.ident == "Text" || last.ident == "OwnedText" {
            return Some(quote!(visitor.text(#reference);));
        }
        let PathArguments::AngleBracketed(arguments) = &last.arguments else {
            return None;
        };
        let GenericArgument::Type(inner) = arguments.args.first()? else {
            return None;
        };
        let each = self.visit(inner, &quote!(item), true)?;
        match last.ident.to_string().as_str() {
            "Vec" => Some(quote!(for item in #reference { #each })),
            "Option" => Some(quote!(if let Some(item) = #reference { #each })),
            "Operand" => Some(quote!(#value.#descend(|item| { #each });)),
            _ => self.visit(inner, value, is_reference),
        }
    }
}
