//! Adding one of the scheme's joins to a select.

use labelmark_document::NodeKind;
use labelmark_trait::Axis;
use labelmark_trait::sql::{Join, Source, VALUE};

use super::Translator;
use super::node_tests::Keep;
use super::select::{Kinds, Row, Select, bracketed};
use crate::Error;
use crate::access::Access;

/// A flat join is closed at this many tables, well short of SQLite's 64.
pub(super) const MAX_TABLES: usize = 32;

impl Translator<'_> {
    /// The root.
    pub(super) fn root(&mut self, is_nested: bool) -> Result<Select, Error> {
        let row = Row::new("", Kinds::Only(NodeKind::Root));
        let nothing = Select { is_nested, ..Select::outer(&row) };
        let root = self.attach(nothing, &self.mapping.root(), Keep::All)?;
        Ok(self.distinct(root))
    }

    /// A context that a further join can be added to.
    pub(super) fn joinable(&mut self, context: Select) -> Select {
        if context.repeats || context.tables.len() >= MAX_TABLES {
            return self.distinct(context);
        }
        context
    }

    /// The nodes on an axis of the context, which must be [`joinable`](Self::joinable).
    pub(super) fn along(
        &mut self,
        context: Select,
        axis: Axis,
        keep: Keep,
    ) -> Result<Select, Error> {
        let join = self.mapping.join(axis, keep.naming());
        self.along_by(context, axis, keep, &join)
    }

    /// The same, by a given join.
    pub(super) fn along_by(
        &mut self,
        mut context: Select,
        axis: Axis,
        keep: Keep,
        join: &Join,
    ) -> Result<Select, Error> {
        let is_sideways = matches!(axis, Axis::FollowingSibling | Axis::PrecedingSibling);
        if is_sideways && context.row.kinds.may_be_attribute() {
            let itself = Select::outer(&context.row);
            let attribute = self.along(itself, Axis::Itself, Keep::Kind(NodeKind::Attribute))?;
            context.conditions.push(format!("NOT {}", attribute.exists()));
        }
        let kinds = keep.kinds(axis, context.row.kinds);
        let mut nodes = self.attach(context, join, keep)?;
        nodes.row.kinds = kinds;
        nodes.repeats = !matches!(axis, Axis::Itself | Axis::Child);
        Ok(nodes)
    }

    fn attach(&mut self, mut select: Select, join: &Join, keep: Keep) -> Result<Select, Error> {
        let (serial, key) = (self.next_serial(), self.schema.key());
        let mut conditions = Vec::from_iter(self.test(keep, join.tested));
        conditions.insert(0, join.condition.clone());

        let mut context = select.row.alias.clone();
        let mut membership = None;
        if join.sources.iter().any(|source| source.alias == "c") {
            context = format!("c{serial}");
            // The plus keeps SQLite from turning the set into the outer loop.
            let members = bracketed(&select.block(&select.row.column(key)));
            membership = Some(format!("+{context}.{key} IN {members}"));
            select = Select { is_nested: select.is_nested, ..Select::outer(&select.row) };
        }
        let mut spellings = vec![("$c".to_owned(), context)];
        for source in join.sources.iter().chain(&join.inner) {
            let (alias, letters) = (format!("{}{serial}", source.alias), source.alias);
            let table = self.table(source, &alias)?;
            if join.sources.contains(source) {
                select.tables.push(table.clone());
            }
            spellings.extend([(format!("${letters}"), alias), (format!("@{letters}"), table)]);
        }
        let prefix = format!("$c.{}", std::mem::take(&mut select.row.prefix));
        let template = conditions.join(" AND ").replace("$c.", &prefix);
        select.conditions.push(expand(&template, &spellings)?);
        select.conditions.extend(membership);

        let result = join.sources.iter().find(|source| source.alias == "n");
        let result = result.ok_or_else(|| Error::Mapping("a join has no source `n`".into()))?;
        select.row.alias = format!("n{serial}");
        select.row.has_value =
            self.schema.table(result.table).is_some_and(|table| table.has(VALUE));
        Ok(select)
    }

    /// A member of a `FROM` clause, tied to its index.
    fn table(&mut self, source: &Source, alias: &str) -> Result<String, Error> {
        let Some(table) = self.schema.table(source.table) else {
            return Err(Error::Mapping(format!("there is no table {}", source.table)));
        };
        let (access, clause) = Access::new(alias, table, source.sought)?;
        self.accesses.push(access);
        Ok(format!("{} AS {alias} {clause}", table.name))
    }
}

/// Spells out each `$alias` and `@alias` outside a string.
fn expand(template: &str, spellings: &[(String, String)]) -> Result<String, Error> {
    let (mut sql, mut rest) = (String::new(), template);
    while let Some(start) = rest.find(['$', '@', '\'']) {
        sql += &rest[..start];
        let (mark, after) = rest[start..].split_at(1);
        let length = match mark {
            "'" => after.find('\'').map_or(after.len(), |end| end + 1),
            _ => after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len()),
        };
        let word = &rest[start..=start + length];
        match spellings.iter().find(|(short, _)| short == word) {
            Some((_, spelled)) => sql += spelled,
            None if mark == "'" => sql += word,
            None => return Err(Error::Mapping(format!("`{word}` in `{template}` has no source"))),
        }
        rest = &after[length..];
    }
    Ok(sql + rest)
}
