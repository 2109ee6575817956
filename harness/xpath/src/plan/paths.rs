//! Planning node sets: steps, node tests and predicates.

use labelmark_document::{NodeKind, XML_NAMESPACE};
use labelmark_trait::{Axis, Edge, NodeTest, PathStep};

use super::ir::{Bool, Move, Num, Path, Predicate, Segment, Selection, Start, mirrored};
use super::uses::Uses;
use super::{Planner, Scope};
use crate::syntax::{self, Comparison, Expr, Function, Step, Test, Type};

impl<'a> Planner<'a> {
    pub(super) fn context(self) -> Path<'a> {
        match self.scope {
            Scope::Query => Path::at(Start::Root(Vec::new()), self.scope),
            Scope::Predicate => Path::at(Start::Context, self.scope),
        }
    }

    pub(super) fn path(self, expr: &'a Expr) -> Path<'a> {
        let this = if Uses::of(expr).nothing() { self.within(Scope::Query) } else { self };
        match expr {
            Expr::Path(start, steps) => {
                let mut path = match start {
                    syntax::Start::Root | syntax::Start::Context => this.context(),
                    syntax::Start::Nodes(nodes) => this.path(nodes),
                };
                this.append(&mut path, steps);
                path
            }
            Expr::Union(operands) => {
                Path::at(Start::Union(operands.iter().map(|e| this.path(e)).collect()), this.scope)
            }
            Expr::Filter(nodes, predicates) => {
                let mut path = this.path(nodes);
                let (leading, rest) = this.predicates(predicates);
                path.segments.extend(leading.into_iter().map(Segment::Keep));
                match rest.is_empty() {
                    true => path,
                    false => Path::at(Start::Filter(path.into(), rest), this.scope),
                }
            }
            Expr::Call(Function::Id, of) if of[0].value_type() == Type::NodeSet => {
                let mut path = this.path(&of[0]);
                path.segments.push(Segment::Id);
                path
            }
            Expr::Call(Function::Id, of) => {
                Path::at(Start::Id(this.string(&of[0]).into()), this.scope)
            }
            // The parser lets nothing else stand where a node set must.
            _ => Path::at(Start::Union(Vec::new()), this.scope),
        }
    }

    fn append(self, path: &mut Path<'a>, steps: &'a [Step]) {
        let is_bare = |step: &Step, axis| {
            step.axis == axis && step.test == Test::Node && step.predicates.is_empty()
        };
        let mut steps = steps.iter().filter(|step| !is_bare(step, syntax::Axis::Itself)).peekable();
        while let Some(mut step) = steps.next() {
            // `//x` is one descendant step, not a child step from every node.
            let downward = |next: &&Step| {
                use syntax::Axis::{Attribute, Child};
                is_bare(step, syntax::Axis::DescendantOrSelf)
                    && matches!(next.axis, Child | Attribute)
            };
            let fused = steps.next_if(downward);
            step = fused.unwrap_or(step);
            let mut movement = self.movement(step);
            let (leading, rest) = self.predicates(self.fold_names(&mut movement, &step.predicates));
            if let (Some(_), Move::Tree(_, selection)) = (fused, &movement) {
                path.push(Move::Tree(Axis::Descendant, selection.clone()));
                if rest.is_empty() {
                    path.segments.extend(leading.into_iter().map(Segment::Keep));
                    continue;
                }
                // Positions count per parent, but only parents of candidates matter.
                path.push(Move::Tree(Axis::Parent, Selection::Any));
            }
            if rest.is_empty() {
                path.push(movement);
                path.segments.extend(leading.into_iter().map(Segment::Keep));
            } else {
                let all = leading.into_iter().map(Predicate::Node).chain(rest).collect();
                path.segments.push(Segment::Step(movement, all));
            }
        }
    }

    fn movement(self, step: &'a Step) -> Move<'a> {
        use syntax::Axis as Written;
        let (axis, principal) = match step.axis {
            Written::Namespace => {
                return match &step.test {
                    Test::Node | Test::Principal => Move::Namespace(None),
                    Test::Name { uri, local } if uri.is_empty() => Move::Namespace(Some(local)),
                    _ => Move::Nowhere,
                };
            }
            Written::Attribute => (Axis::Child, NodeKind::Attribute),
            Written::Ancestor => (Axis::Ancestor, NodeKind::Element),
            Written::AncestorOrSelf => (Axis::AncestorOrSelf, NodeKind::Element),
            Written::Child => (Axis::Child, NodeKind::Element),
            Written::Descendant => (Axis::Descendant, NodeKind::Element),
            Written::DescendantOrSelf => (Axis::DescendantOrSelf, NodeKind::Element),
            Written::Following => (Axis::Following, NodeKind::Element),
            Written::FollowingSibling => (Axis::FollowingSibling, NodeKind::Element),
            Written::Parent => (Axis::Parent, NodeKind::Element),
            Written::Preceding => (Axis::Preceding, NodeKind::Element),
            Written::PrecedingSibling => (Axis::PrecedingSibling, NodeKind::Element),
            Written::Itself => (Axis::Itself, NodeKind::Element),
        };
        self.selection(&step.test, principal).map_or(Move::Nowhere, |s| Move::Tree(axis, s))
    }

    fn selection(self, test: &Test, principal: NodeKind) -> Option<Selection> {
        let names = self.content.names();
        let test = match test {
            Test::Principal => NodeTest::Kind(principal),
            Test::Name { uri, local } => NodeTest::Tag(names.find(principal, uri, local)?),
            Test::InNamespace(uri) => {
                let within = names.tags().filter(|&t| t.kind() == principal && names.uri(t) == uri);
                return Selection::of_tags(principal, within.collect());
            }
            Test::Node if principal == NodeKind::Attribute => NodeTest::Kind(principal),
            _ if principal == NodeKind::Attribute => return None,
            Test::Node => return Some(Selection::Any),
            Test::Text => NodeTest::Kind(NodeKind::Text),
            Test::Comment => NodeTest::Kind(NodeKind::Comment),
            Test::ProcessingInstruction(None) => NodeTest::Kind(NodeKind::ProcessingInstruction),
            Test::ProcessingInstruction(Some(target)) => {
                NodeTest::Tag(names.find(NodeKind::ProcessingInstruction, "", target)?)
            }
        };
        Some(Selection::Test(test))
    }

    /// The predicates before the first that reads positions, and the rest.
    fn predicates(self, predicates: &'a [Expr]) -> (Vec<Bool<'a>>, Vec<Predicate<'a>>) {
        let (mut leading, mut rest) = (Vec::new(), Vec::new());
        for predicate in predicates {
            match self.within(Scope::Predicate).predicate(predicate) {
                Predicate::Node(test) if rest.is_empty() => leading.push(test),
                other => rest.push(other),
            }
        }
        (leading, rest)
    }

    fn predicate(self, expr: &'a Expr) -> Predicate<'a> {
        let uses = Uses::of(expr);
        if expr.value_type() == Type::Number {
            let number = self.number(expr);
            return match uses.size_at_most() {
                true => Predicate::Window(vec![(Comparison::Equal, number)]),
                false => Predicate::Pair(Bool::Numbers(
                    Comparison::Equal,
                    Num::Position.into(),
                    number.into(),
                )),
            };
        }
        if !uses.positions() {
            return Predicate::Node(self.boolean(expr));
        }
        let conjuncts = if let Expr::And(all) = expr { all } else { std::slice::from_ref(expr) };
        match conjuncts.iter().map(position_bound).collect::<Option<Vec<_>>>() {
            Some(bounds) => Predicate::Window(
                bounds.iter().map(|&(c, bound)| (c, self.number(bound))).collect(),
            ),
            None => Predicate::Pair(self.boolean(expr)),
        }
    }

    /// `ancestor-or-self::*[@xml:lang][1]/@xml:lang`, unless the document has no such attribute.
    pub(super) fn nearest_language(self) -> Option<Path<'a>> {
        let tag = self.content.names().find(NodeKind::Attribute, XML_NAMESPACE, "lang")?;
        let attribute = Move::Tree(Axis::Child, Selection::Test(NodeTest::Tag(tag)));
        let mut has_one = Path::at(Start::Context, Scope::Predicate);
        has_one.push(attribute.clone());
        let nearest = vec![
            Predicate::Node(Bool::Exists(has_one)),
            Predicate::Window(vec![(Comparison::Equal, Num::Literal(1.0))]),
        ];
        let elements = Selection::Test(NodeTest::Kind(NodeKind::Element));
        let mut path = self.context();
        path.segments.push(Segment::Step(Move::Tree(Axis::AncestorOrSelf, elements), nearest));
        path.push(attribute);
        Some(path)
    }
}

/// Reads `position() < bound` and its like, where the bound is the same for a whole group.
fn position_bound(expr: &Expr) -> Option<(Comparison, &Expr)> {
    let Expr::Compare(comparison, a, b) = expr else { return None };
    let (comparison, bound) = match (&**a, &**b) {
        (Expr::Call(Function::Position, _), bound) => (*comparison, bound),
        (bound, Expr::Call(Function::Position, _)) => (mirrored(*comparison), bound),
        _ => return None,
    };
    let is_bound = bound.value_type() == Type::Number && Uses::of(bound).size_at_most();
    (is_bound && comparison != Comparison::NotEqual).then_some((comparison, bound))
}

impl<'a> Path<'a> {
    fn at(start: Start<'a>, scope: Scope) -> Self {
        Self { start, segments: Vec::new(), constant: scope == Scope::Query }
    }

    /// Appends a step without predicates; at the start of an absolute path, to the pattern.
    fn push(&mut self, movement: Move<'a>) {
        if let (Start::Root(pattern), []) = (&mut self.start, &self.segments[..])
            && let Some(step) = movement.as_pattern()
        {
            pattern.push(step);
        } else {
            self.segments.push(Segment::Step(movement, Vec::new()));
        }
    }
}

impl Move<'_> {
    fn as_pattern(&self) -> Option<PathStep> {
        let (edge, selection) = match self {
            Self::Tree(Axis::Child, selection) => (Edge::Child, selection),
            Self::Tree(Axis::Descendant, selection) => (Edge::Descendant, selection),
            _ => return None,
        };
        match selection {
            Selection::Any => Some(PathStep { edge, test: NodeTest::Node }),
            Selection::Test(test) => Some(PathStep { edge, test: *test }),
            Selection::Tags(..) => None,
        }
    }
}
