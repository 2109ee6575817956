//! The start index and the tag-start index.

use std::ops::ControlFlow;

use labelmark_document::NodeId;
use labelmark_trait::sql::{Cells, Emit, Join, Mapping, Naming, Schema, Table};
use labelmark_trait::{Axis, Input};

use super::columns::{LABEL, Numbers, REGION, condition, last_start};

/// The nearest such node is the parent, if the parent is among those searched.
const HIGHER_AND_BEFORE: &str = "$x.Start < $c.Start AND $x.Level < $c.Level";

fn regions(
    numbers: Numbers,
    nodes: Vec<NodeId>,
    input: &Input<'_>,
    emit: &mut Emit<'_>,
) -> ControlFlow<()> {
    let cells = Cells::new(input.content);
    nodes.into_iter().try_for_each(|node| {
        let ([start, finish, level], [kind, name, value]) =
            (numbers.label(input.tree, node), cells.node(node));
        emit(&[start, finish, level, kind, name, value])
    })
}

pub(super) struct ByStart(pub(super) Numbers);

impl Mapping for ByStart {
    fn schema(&self) -> Schema {
        Schema::new(Table::new(REGION, &["Start"]).integers(LABEL).content(), LABEL)
    }

    fn rows(&self, _: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        regions(self.0, input.tree.nodes().collect(), input, emit)
    }

    fn repeats(&self, _: Axis) -> bool {
        false
    }

    fn root(&self) -> Join {
        Join::on("$n.Start = 0").seek("n", REGION, &["Start"])
    }

    fn join(&self, axis: Axis, _: Naming) -> Join {
        let parent_as = |alias: &str| {
            let start = last_start(HIGHER_AND_BEFORE);
            Join::on(format!("${alias}.Start = {start}")).seek_inside("x", REGION, &["Start"])
        };
        let join = match axis {
            Axis::Parent => parent_as("n"),
            Axis::FollowingSibling | Axis::PrecedingSibling => {
                parent_as("u").and(condition(axis)).seek("u", REGION, &["Start"])
            }
            _ => Join::on(condition(axis)),
        };
        join.seek("n", REGION, &["Start"])
    }
}

/// A step without a name searches the cluster of every tag, from a table that lists each with
/// the least level it occurs at.
pub(super) struct ByTag(pub(super) Numbers);

const KEY: &[&str] = &["Name", "Start"];

impl Mapping for ByTag {
    fn schema(&self) -> Schema {
        let regions = Table::new(REGION, KEY).integers(LABEL).content();
        Schema::new(regions, &["Start", "Finish", "Level", "Name"])
            .with(Table::new("Tag", &["Name"]).tag().integers(&["Level"]).auxiliary())
    }

    fn rows(&self, table: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        let cells = Cells::new(input.content);
        if table.name == REGION {
            return regions(self.0, cells.sorted_nodes(&NodeId::get), input, emit);
        }
        let mut levels = vec![u32::MAX; input.content.names().tag_count()];
        for (node, tag) in input.tree.nodes().zip(input.content.tags()) {
            levels[tag.index()] = levels[tag.index()].min(input.tree.level(node));
        }
        let occurring =
            cells.sorted_tags().into_iter().filter(|tag| levels[tag.index()] < u32::MAX);
        occurring.into_iter().try_for_each(|tag| {
            let [kind, name] = cells.tag(tag);
            emit(&[kind, name, levels[tag.index()].into()])
        })
    }

    fn repeats(&self, _: Axis) -> bool {
        false
    }

    fn root(&self) -> Join {
        Join::on("$n.Name = '#root' AND $n.Start = 0").seek("n", REGION, KEY)
    }

    fn join(&self, axis: Axis, naming: Naming) -> Join {
        // The parent as the row `alias`, if it is in the cluster of the row `tag`.
        let parent_as = |alias: &str, tag: &str| {
            let start = last_start(&format!("$x.Name = ${tag}.Name AND {HIGHER_AND_BEFORE}"));
            Join::on(format!("${tag}.Level < $c.Level AND ${alias}.Name = ${tag}.Name"))
                .and(&format!("${alias}.Start = {start}"))
                .and(&condition(Axis::Parent).replace("$n", &format!("${alias}")))
                .seek_inside("x", REGION, KEY)
        };
        let join = match axis {
            Axis::Itself => {
                return Join::on("$n.Name = $c.Name").and(condition(axis)).seek("n", REGION, KEY);
            }
            Axis::Parent => {
                let tags: &[_] = if naming == Naming::Named { &["Name"] } else { &[] };
                return parent_as("n", "t")
                    .testing("t")
                    .seek("t", "Tag", tags)
                    .seek("n", REGION, KEY);
            }
            Axis::FollowingSibling | Axis::PrecedingSibling => {
                parent_as("u", "s").and(condition(axis)).scan("s", "Tag").seek("u", REGION, KEY)
            }
            _ => Join::on(condition(axis)),
        };
        if naming == Naming::Named {
            return join.seek("n", REGION, KEY);
        }
        let join = match axis {
            Axis::Ancestor | Axis::AncestorOrSelf => join.and("$t.Level <= $c.Level"),
            _ => join,
        };
        join.and("$n.Name = $t.Name").testing("t").scan("t", "Tag").seek("n", REGION, KEY)
    }
}
