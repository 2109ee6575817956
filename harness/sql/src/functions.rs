//! The functions that statements call: the scheme's own, and XPath's `number()`.

use labelmark_trait::sql::{Function, Value};
use rusqlite::Connection;
use rusqlite::functions::FunctionFlags;
use rusqlite::types::ValueRef;

use crate::Error;

/// XPath's `number()` of a string, with null for NaN. SQL's casts accept other forms.
pub(crate) const NUMBER: &str = "xpath_number";

/// The most arguments of a scheme's function.
const MAX_ARITY: usize = 4;

pub(crate) fn register(connection: &Connection, functions: Vec<Function>) -> Result<(), Error> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_scalar_function(NUMBER, 1, flags, |call| {
        Ok(call.get_raw(0).as_str().ok().and_then(number))
    })?;
    for Function { name, arity, body, .. } in functions {
        if usize::from(arity) > MAX_ARITY {
            return Err(Error::Mapping(format!("{name} has more than {MAX_ARITY} arguments")));
        }
        connection.create_scalar_function(name, arity.into(), flags, move |call| {
            let mut arguments = [Value::Null; MAX_ARITY];
            let arguments = &mut arguments[..call.len()];
            arguments.iter_mut().enumerate().for_each(|(at, to)| *to = value(call.get_raw(at)));
            Ok(body(arguments))
        })?;
    }
    Ok(())
}

/// No scheme stores a real number, so one counts as null.
pub(crate) fn value(field: ValueRef<'_>) -> Value<'_> {
    match field {
        ValueRef::Null | ValueRef::Real(_) => Value::Null,
        ValueRef::Integer(number) => Value::Integer(number),
        ValueRef::Text(text) => str::from_utf8(text).map_or(Value::Null, Value::Text),
        ValueRef::Blob(bytes) => Value::Blob(bytes),
    }
}

pub(crate) fn number(text: &str) -> Option<f64> {
    let text = text.trim_matches([' ', '\t', '\r', '\n']);
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.').then(|| text.parse().ok())?
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn only_plain_decimals_are_numbers() {
        assert_eq!([" 1.5\n", "-.5", "2."].map(number), [Some(1.5), Some(-0.5), Some(2.0)]);
        for text in ["", ".", "-", "+1", "3e2", "1.2.3", "--1", "inf", "1 2", "\u{a0}1"] {
            assert_eq!(number(text), None, "{text:?}");
        }
    }
}
