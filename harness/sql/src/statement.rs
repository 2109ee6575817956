//! A translated query.

use std::fmt;

use labelmark_trait::sql::JoinOrder;

use crate::Error;
use crate::access::Access;

/// A name or a literal of the query. NaN is bound as null.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Parameter {
    Text(String),
    Number(f64),
}

/// One SQL statement that returns the keys of a query's nodes, in document order; or those of a
/// pattern's [matches](crate::Database::matches).
///
/// It prints as the statement, followed by its parameters in comments.
#[derive(Clone, Debug)]
pub struct Statement {
    pub(crate) sql: String,
    pub(crate) parameters: Vec<Parameter>,
    /// How each table that it reads is meant to be searched.
    pub(crate) accesses: Vec<Access>,
    pub(crate) order: JoinOrder,
}

impl Statement {
    /// The text. No name or literal of the query is in it.
    pub fn sql(&self) -> &str {
        &self.sql
    }

    /// The order of the joins for which the scheme offers a choice.
    pub fn order(&self) -> JoinOrder {
        self.order
    }

    /// How many of its searches are in a table or an index that the scheme's paper lacks.
    pub fn auxiliary_searches(&self) -> usize {
        self.accesses.iter().filter(|access| access.is_auxiliary).count()
    }

    pub(crate) fn bind(&self, prepared: &mut rusqlite::Statement<'_>) -> Result<(), Error> {
        for (place, parameter) in (1_usize..).zip(&self.parameters) {
            match parameter {
                Parameter::Text(text) => prepared.raw_bind_parameter(place, text)?,
                Parameter::Number(number) => prepared.raw_bind_parameter(place, number)?,
            }
        }
        Ok(())
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{};", self.sql)?;
        for (place, parameter) in (1..).zip(&self.parameters) {
            write!(f, "\n-- ?{place} = ")?;
            match parameter {
                Parameter::Number(number) if number.is_nan() => f.write_str("NULL")?,
                Parameter::Number(number) => write!(f, "{number:?}")?,
                Parameter::Text(text) => {
                    // A line break would end the comment.
                    let text = text.replace('\'', "''").replace('\n', "' || char(10) || '");
                    write!(f, "'{}'", text.replace('\r', "' || char(13) || '"))?;
                }
            }
        }
        Ok(())
    }
}
