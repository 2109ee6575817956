//! From XPath's syntax tree to a pattern.

use labelmark_document::NodeKind;
use labelmark_trait::Edge;
use labelmark_xpath::Bindings;
use labelmark_xpath::syntax::{self, Axis, Comparison, Expr, Start, Step};

use super::{MAX_NODES, Node, Pattern, PatternError, Test};

fn refuse<T>(cause: impl Into<String>) -> Result<T, PatternError> {
    Err(PatternError::NotATwig(cause.into()))
}

impl Pattern {
    /// Reads a pattern.
    pub fn parse(text: &str, bindings: &Bindings) -> Result<Self, PatternError> {
        let Expr::Path(Start::Root, steps) = labelmark_xpath::parse(text, bindings)? else {
            return refuse("it must be one path that starts with `/` or `//`");
        };
        let mut pattern = Self(Vec::new());
        match pattern.add_path(None, &steps)? {
            Some(_) => Ok(pattern),
            None => refuse("it needs a step"),
        }
    }

    /// Hangs a path below `at`, and returns its last node.
    fn add_path(
        &mut self,
        mut at: Option<usize>,
        steps: &[Step],
    ) -> Result<Option<usize>, PatternError> {
        let mut edge = Edge::Child;
        for step in steps {
            let is_bare = step.test == syntax::Test::Node && step.predicates.is_empty();
            match step.axis {
                Axis::Itself if is_bare => continue,
                Axis::DescendantOrSelf if is_bare => {
                    edge = Edge::Descendant;
                    continue;
                }
                Axis::Descendant => edge = Edge::Descendant,
                Axis::Child | Axis::Attribute => {}
                _ => return refuse("its axes must be child, descendant and attribute"),
            }
            if self.0.len() == MAX_NODES {
                return refuse(format!("it has more than {MAX_NODES} steps"));
            }
            let node = self.0.len();
            self.0.push(Node { parent: at, edge, test: test(step)?, value: None });
            step.predicates.iter().try_for_each(|predicate| self.add_branch(node, predicate))?;
            (at, edge) = (Some(node), Edge::Child);
        }
        if edge == Edge::Descendant { refuse("`//` must lead to a name") } else { Ok(at) }
    }

    fn add_branch(&mut self, at: usize, predicate: &Expr) -> Result<(), PatternError> {
        let (path, value) = match predicate {
            Expr::And(all) => return all.iter().try_for_each(|one| self.add_branch(at, one)),
            Expr::Compare(Comparison::Equal, left, right) => match (&**left, &**right) {
                (path, Expr::String(value)) | (Expr::String(value), path) => (path, Some(value)),
                _ => return refuse("`=` needs a path and a quoted string"),
            },
            path => (path, None),
        };
        let end = match path {
            Expr::Path(Start::Context, steps) => self.add_path(Some(at), steps)?.unwrap_or(at),
            Expr::Path(Start::Root, _) => {
                return refuse("a branch starts at its node: write `[a]` or `[.//a]`, not `[/a]`");
            }
            _ => {
                return refuse(
                    "a predicate must be a path, `path = 'string'`, or an `and` of them",
                );
            }
        };
        match value {
            Some(new) if self.0[end].value.get_or_insert_with(|| new.clone()) != new => {
                refuse("one node is given two values")
            }
            _ => Ok(()),
        }
    }
}

fn test(step: &Step) -> Result<Test, PatternError> {
    let kind = if step.axis == Axis::Attribute { NodeKind::Attribute } else { NodeKind::Element };
    match &step.test {
        syntax::Test::Name { uri, local } => {
            Ok(Test::Name { kind, uri: uri.clone(), local: local.clone() })
        }
        syntax::Test::Principal => Ok(Test::Kind(kind)),
        syntax::Test::Text if kind == NodeKind::Element => Ok(Test::Kind(NodeKind::Text)),
        _ => refuse("its node tests must be names, `*` and `text()`"),
    }
}
