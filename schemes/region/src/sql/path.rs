//! The path-start index, with its paths in a table that says which clusters a step must read.

use std::ops::ControlFlow;

use labelmark_guide::{DataGuide, PathId};
use labelmark_trait::sql::{
    Cells, Emit, Join, Mapping, Naming, Schema, SqlType, Table, VALUE, Value,
};
use labelmark_trait::{Axis, Input};

use super::columns::{LABEL, Numbers, REGION, condition, last_start};

const KEY: &[&str] = &["Path", "Start"];

pub(super) struct ByPath {
    numbers: Numbers,
    guide: DataGuide,
    /// By node.
    paths: Vec<PathId>,
    /// By path: its rank in a preorder of the paths, and the last rank below it.
    ranks: Vec<(u32, u32)>,
}

impl ByPath {
    pub(super) fn new(numbers: Numbers, input: &Input<'_>) -> Self {
        let (guide, paths) = DataGuide::new(input.tree, input.content);
        // A path comes after its parent, so one pass up gives the sizes, and one down the ranks.
        let mut sizes = vec![1; guide.path_count()];
        for path in guide.paths().rev() {
            if let Some(parent) = guide.parent(path) {
                sizes[parent.index()] += sizes[path.index()];
            }
        }
        let mut ranks = vec![(0, 0); guide.path_count()];
        for path in guide.paths() {
            let rank = guide.parent(path).map_or(0, |parent| {
                let taken = &mut ranks[parent.index()].1;
                *taken += sizes[path.index()];
                *taken + 1 - sizes[path.index()]
            });
            ranks[path.index()] = (rank, rank);
        }
        Self { numbers, guide, paths, ranks }
    }

    fn rank(&self, path: PathId) -> u32 {
        self.ranks[path.index()].0
    }
}

impl Mapping for ByPath {
    fn schema(&self) -> Schema {
        let regions = Table::new(REGION, KEY).integers(&["Path"]).integers(LABEL);
        let paths = Table::new("Path", &["Id"]).integers(&["Id", "Last", "Parent"]).tag();
        Schema::new(regions.column(VALUE, SqlType::Text), &["Start", "Finish", "Level", "Path"])
            .with(paths.index(&["Parent", "Name"]).index(&["Name"]))
    }

    fn rows(&self, table: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        let cells = Cells::new(input.content);
        if table.name == REGION {
            let mut nodes: Vec<_> = input.tree.nodes().collect();
            nodes.sort_by_key(|node| self.rank(self.paths[node.index()]));
            return nodes.into_iter().try_for_each(|node| {
                let path = self.rank(self.paths[node.index()]).into();
                let [start, finish, level] = self.numbers.label(input.tree, node);
                emit(&[path, start, finish, level, cells.node(node)[2]])
            });
        }
        let mut paths: Vec<_> = self.guide.paths().collect();
        paths.sort_by_key(|&path| self.rank(path));
        paths.into_iter().try_for_each(|path| {
            let ((id, last), [kind, name]) =
                (self.ranks[path.index()], cells.tag(self.guide.tag(path)));
            let parent = Value::from(self.guide.parent(path).map(|parent| self.rank(parent)));
            emit(&[id.into(), last.into(), parent, kind, name])
        })
    }

    fn repeats(&self, _: Axis) -> bool {
        false
    }

    fn root(&self) -> Join {
        Join::on("$n.Path = 0 AND $n.Start = 0").seek("n", REGION, KEY)
    }

    /// `$q` is the context node's path, and `$p` a result's.
    fn join(&self, axis: Axis, naming: Naming) -> Join {
        let by = |named, unnamed| if naming == Naming::Named { named } else { unnamed };
        let (ranks, children): (&[_], &[_]) =
            (by(&["Name", "Id"][..], &["Id"][..]), by(&["Parent", "Name"], &["Parent"]));
        let from_path =
            |paths: &str| Join::on("$q.Id = $c.Path").and(paths).seek("q", "Path", &["Id"]);
        // Nodes of one path do not nest, so the last one to start is the one around the context.
        let around = |join: Join, alias: &str, path: &str| {
            let start = last_start(&format!("$x.Path = {path} AND $x.Start <= $c.Start"));
            join.and(&format!("${alias}.Start = {start}")).seek_inside("x", REGION, KEY)
        };
        let above = |paths: Join| around(paths, "n", "$p.Id");
        let ancestors =
            |order: &str| above(Join::on(format!("$p.Id {order} $c.Path AND $p.Last >= $c.Path")));
        let descendants = |order: &str| {
            from_path(&format!("$p.Id {order} $q.Id AND $p.Id <= $q.Last")).and(condition(axis))
        };
        let (join, paths): (_, &[_]) = match axis {
            Axis::Itself => (Join::on("$p.Id = $c.Path").and(condition(axis)), &["Id"]),
            Axis::Child => (Join::on("$p.Parent = $c.Path").and(condition(axis)), children),
            Axis::Descendant => (descendants(">"), ranks),
            Axis::DescendantOrSelf => (descendants(">="), ranks),
            Axis::Parent => (above(from_path("$p.Id = $q.Parent")), &["Id"]),
            Axis::Ancestor => (ancestors("<"), ranks),
            Axis::AncestorOrSelf => (ancestors("<="), ranks),
            Axis::Following | Axis::Preceding => (Join::on(condition(axis)), by(&["Name"], &[])),
            Axis::FollowingSibling | Axis::PrecedingSibling => {
                let paths = from_path("$p.Parent = $q.Parent AND $u.Path = $q.Parent");
                let parent = around(paths, "u", "$q.Parent").seek("u", REGION, KEY);
                (parent.and(condition(axis)), children)
            }
        };
        join.and("$n.Path = $p.Id").testing("p").seek("p", "Path", paths).seek("n", REGION, KEY)
    }
}
