//! The core function library (section 4).

use std::iter::successors;

use labelmark_document::XML_NAMESPACE;

use super::Oracle;
use super::context::Context;
use super::value::{Value, WHITE_SPACE, parse_number};
use crate::Item;
use crate::syntax::{Expr, Function};

impl Oracle<'_> {
    pub(super) fn call(&self, function: Function, arguments: &[Expr], context: Context) -> Value {
        // A first argument that is left out is the context node.
        let subject = || match arguments.first() {
            Some(argument) => self.first_only(argument, context),
            None => Value::from_iter([context.item]),
        };
        let node = || match subject() {
            Value::Nodes(nodes) => nodes.items.first().copied(),
            _ => None,
        };
        let text = || self.string_of(&subject());
        let string = |index: usize| self.string(&arguments[index], context);
        let number = |index: usize| self.number(&arguments[index], context);
        match function {
            Function::Last => context.size.into(),
            Function::Position => context.position.into(),
            Function::Count => self.nodes(&arguments[0], context).len().into(),
            Function::Id => self.id(&self.value(&arguments[0], context)),
            Function::LocalName => node().map_or("", |item| self.local_name(item)).into(),
            Function::NamespaceUri => node().map_or("", |item| self.namespace_uri(item)).into(),
            Function::Name => node().map(|item| self.name(item)).unwrap_or_default().into(),

            Function::String => Value::String(text()),
            Function::Concat => Vec::from_iter((0..arguments.len()).map(string)).concat().into(),
            Function::StartsWith => text().starts_with(&*string(1)).into(),
            Function::Contains => text().contains(&*string(1)).into(),
            Function::SubstringBefore => text().split_once(&*string(1)).map_or("", |s| s.0).into(),
            Function::SubstringAfter => text().split_once(&*string(1)).map_or("", |s| s.1).into(),
            Function::Substring => {
                substring(&text(), number(1), (arguments.len() > 2).then(|| number(2))).into()
            }
            Function::StringLength => text().chars().count().into(),
            Function::NormalizeSpace => Vec::from_iter(words(&text())).join(" ").into(),
            Function::Translate => translate(&text(), &string(1), &string(2)).into(),

            Function::Boolean => self.boolean(&arguments[0], context).into(),
            Function::Not => (!self.boolean(&arguments[0], context)).into(),
            Function::True => true.into(),
            Function::False => false.into(),
            Function::Lang => self.lang(context.item, &text()).into(),

            Function::Number => Value::Number(self.number_of(&subject())),
            Function::Sum => Value::Number(self.sum(&self.nodes(&arguments[0], context))),
            Function::Floor => Value::Number(number(0).floor()),
            Function::Ceiling => Value::Number(number(0).ceil()),
            Function::Round => Value::Number(round(number(0))),
        }
    }

    fn id(&self, argument: &Value) -> Value {
        let lists = match argument {
            Value::Nodes(nodes) => nodes.items.iter().map(|&i| self.string_value(i)).collect(),
            _ => vec![self.string_of(argument)],
        };
        let ids = lists.iter().flat_map(|list| words(list));
        ids.filter_map(|id| self.content.element_by_id(id)).map(Item::from).collect()
    }

    fn lang(&self, item: Item, wanted: &str) -> bool {
        let nearest = successors(Some(item), |&item| self.parent(item))
            .flat_map(|item| self.attributes(item.node))
            .find(|&a| self.local_name(a) == "lang" && self.namespace_uri(a) == XML_NAMESPACE);
        nearest.is_some_and(|attribute| {
            let language = self.string_value(attribute).to_ascii_lowercase();
            let wanted = wanted.to_ascii_lowercase();
            language == wanted || language.starts_with(&format!("{wanted}-"))
        })
    }

    /// Adds in document order, and from positive zero, which `Iterator::sum` does not.
    fn sum(&self, items: &[Item]) -> f64 {
        items.iter().fold(0.0, |sum, &item| sum + parse_number(&self.string_value(item)))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(WHITE_SPACE).filter(|word| !word.is_empty())
}

fn substring(text: &str, start: f64, length: Option<f64>) -> String {
    let first = round(start);
    let end = length.map_or(f64::INFINITY, |length| first + round(length));
    let numbered = text.chars().zip(1_u64..).take_while(|&(_, position)| (position as f64) < end);
    numbered.filter(|&(_, position)| position as f64 >= first).map(|(c, _)| c).collect()
}

fn translate(text: &str, from: &str, to: &str) -> String {
    let replacement = |c| match from.chars().position(|listed| listed == c) {
        Some(index) => to.chars().nth(index),
        None => Some(c),
    };
    text.chars().filter_map(replacement).collect()
}

/// Rust rounds halves away from zero; XPath rounds them up.
fn round(number: f64) -> f64 {
    if number.fract() == -0.5 { number.ceil() } else { number.round() }
}
