//! Comparisons (section 3.4).
//!
//! A comparison holds if it holds for some pair of values, one from each side. A node set has a
//! value for each node, and anything else has one.

use std::borrow::Cow;
use std::collections::HashSet;
use std::rc::Rc;

use super::Oracle;
use super::context::Context;
use super::value::{Numbers, Value, parse_number};
use crate::syntax::{Comparison, Expr, Type};

impl Oracle<'_> {
    pub(super) fn compare(
        &self,
        comparison: Comparison,
        left: &Expr,
        right: &Expr,
        context: Context,
    ) -> bool {
        let either = |wanted| left.value_type() == wanted || right.value_type() == wanted;
        let equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let as_booleans = either(Type::Boolean) && (equality || either(Type::NodeSet));
        let side = |expr| {
            if as_booleans { self.boolean(expr, context).into() } else { self.value(expr, context) }
        };
        let (left, right) = (side(left), side(right));
        if equality && !either(Type::Boolean) && !either(Type::Number) {
            compare_strings(comparison, &self.strings(&left), &self.strings(&right))
        } else {
            compare_numbers(comparison, &self.numbers(&left), &self.numbers(&right))
        }
    }

    fn strings<'v>(&self, value: &'v Value) -> Cow<'v, HashSet<Rc<str>>> {
        let Value::Nodes(nodes) = value else { return Cow::Owned([self.string_of(value)].into()) };
        let strings = nodes.items.iter().map(|&item| self.string_value(item));
        Cow::Borrowed(nodes.strings.get_or_init(|| strings.collect()))
    }

    fn numbers<'v>(&self, value: &'v Value) -> Cow<'v, Numbers> {
        let Value::Nodes(nodes) = value else {
            return Cow::Owned(Numbers::new(vec![self.number_of(value)]));
        };
        let numbers = nodes.items.iter().map(|&item| parse_number(&self.string_value(item)));
        Cow::Borrowed(nodes.numbers.get_or_init(|| Numbers::new(numbers.collect())))
    }
}

fn compare_strings(comparison: Comparison, a: &HashSet<Rc<str>>, b: &HashSet<Rc<str>>) -> bool {
    match comparison {
        Comparison::Equal => !a.is_disjoint(b),
        _ => !b.is_empty() && a.iter().any(|x| b.iter().any(|y| x != y)),
    }
}

fn compare_numbers(comparison: Comparison, a: &Numbers, b: &Numbers) -> bool {
    // Every relation but `=` holds for some pair only if it holds for a pair of extremes.
    let some_pair =
        |holds: fn(&f64, &f64) -> bool| a.extremes().any(|x| b.extremes().any(|y| holds(x, y)));
    match comparison {
        Comparison::Equal => {
            let (a, b) = (&a.ascending, &b.ascending);
            let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
            few.iter().any(|x| many.get(many.partition_point(|y| y < x)) == Some(x))
        }
        Comparison::NotEqual => some_pair(f64::ne),
        Comparison::Less => some_pair(f64::lt),
        Comparison::LessOrEqual => some_pair(f64::le),
        Comparison::Greater => some_pair(f64::gt),
        Comparison::GreaterOrEqual => some_pair(f64::ge),
    }
}

impl Numbers {
    fn new(mut numbers: Vec<f64>) -> Self {
        let has_nan = numbers.iter().any(|number| number.is_nan());
        numbers.retain(|number| !number.is_nan());
        numbers.sort_by(f64::total_cmp);
        numbers.dedup();
        Self { ascending: numbers, has_nan }
    }

    /// The least, the greatest, and NaN if it is there.
    fn extremes(&self) -> impl Iterator<Item = &f64> {
        let nan = self.has_nan.then_some(&f64::NAN);
        [self.ascending.first(), self.ascending.last(), nan].into_iter().flatten()
    }
}
