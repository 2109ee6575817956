//! Labels as blobs, padded with zero bits, which a database compares in document order.
//!
//! Two functions stand for what an ORDPATH database has built in. `ordpath_prefix(label, level)`
//! is the ancestor at a level, and `ordpath_limit(label)` the first key past the subtree.

use std::ops::ControlFlow;

use labelmark_document::{NodeId, Tree};
use labelmark_prefix::{Code, Numbering};
use labelmark_trait::sql::{
    Body, Cells, Emit, Function, Join, Mapping, Naming, Schema, SqlType, Table, Value,
};
use labelmark_trait::{Axis, BuildError, Input, Params};

use crate::parameters::OrdPathNumbering;

/// A label is in the table and in each of its two indexes.
const COPIES: u64 = 3;

/// The limit of the root. No code begins with sixteen ones.
const PAST_EVERY_LABEL: [u8; 2] = [0xff; 2];

struct Relations {
    numbering: OrdPathNumbering,
    /// Each node's last component; the root has none.
    codes: Vec<Option<Code>>,
}

pub(crate) fn map(input: &Input<'_>, params: &Params) -> Result<Box<dyn Mapping>, BuildError> {
    let (tree, numbering) = (input.tree, OrdPathNumbering::new(params)?);
    let (mut codes, mut bits) = (vec![None; tree.node_count()], 0_u64);
    for parent in tree.nodes() {
        for (elder, child) in (0..).zip(tree.children(parent)) {
            let too_many = || BuildError::Unsupported("more siblings than the table codes".into());
            let code = numbering.encode(numbering.initial(elder)).ok_or_else(too_many)?;
            codes[child.index()] = Some(code);
            bits =
                bits.saturating_add(u64::from(code.length()) * (u64::from(tree.size(child)) + 1));
        }
    }
    input.reserve(bits / 8 * COPIES)?;
    Ok(Box::new(Relations { numbering, codes }))
}

impl Relations {
    /// Visits each node with its label, in document order.
    fn labels(
        &self,
        tree: &Tree,
        mut visit: impl FnMut(NodeId, &[u8]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (mut label, mut lengths) = (Vec::new(), Vec::new());
        tree.nodes().try_for_each(|node| {
            lengths.truncate(tree.level(node) as usize);
            let mut length = lengths.last().copied().unwrap_or(0);
            truncate(&mut label, length);
            if let Some(code) = self.codes[node.index()] {
                let bytes = (u128::from(code.window()) << (64 - length % 8)).to_be_bytes();
                let partial = label.drain(length / 8..).next().unwrap_or(0);
                label.push(partial | bytes[0]);
                label.extend_from_slice(&bytes[1..9]);
                length += code.length() as usize;
                truncate(&mut label, length);
            }
            lengths.push(length);
            visit(node, &label)
        })
    }
}

impl Mapping for Relations {
    fn schema(&self) -> Schema {
        let node = Table::new("Node", &["Label"]).column("Label", SqlType::Blob);
        let node = node.integers(&["Level"]).content();
        Schema::new(node.index(&["Name"]).auxiliary_index(&["Level"]), &["Label", "Level"])
            .with(Table::new("Levels", &["Level"]).integers(&["Level"]).auxiliary())
    }

    fn rows(&self, table: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        if table.name == "Levels" {
            return (0..=input.tree.height()).try_for_each(|level| emit(&[level.into()]));
        }
        let cells = Cells::new(input.content);
        self.labels(input.tree, |node, label| {
            let [kind, name, value] = cells.node(node);
            emit(&[Value::Blob(label), input.tree.level(node).into(), kind, name, value])
        })
    }

    fn repeats(&self, _: Axis) -> bool {
        false
    }

    fn root(&self) -> Join {
        Join::on("$n.Label = x''").seek("n", "Node", &["Label"])
    }

    fn join(&self, axis: Axis, naming: Naming) -> Join {
        const PARENT: &str = "ordpath_prefix($c.Label, $c.Level - 1)";
        const BELOW: &str = "$n.Label > $c.Label AND $n.Label < ordpath_limit($c.Label)";
        let exactly = |label: &str| Join::on(format!("$n.Label = {label}"));
        let search = |join: Join, unnamed| match naming {
            Naming::Named => join.seek("n", "Node", &["Name", "Label"]),
            Naming::Unnamed => join.seek("n", "Node", unnamed),
        };
        let range = |condition: &str| search(Join::on(condition), &["Label"]);
        let on_level = |condition: &str, level: &str| {
            search(Join::on(format!("{condition} AND $n.Level = {level}")), &["Level", "Label"])
        };
        let prefixes = |levels: &str| {
            (exactly("ordpath_prefix($c.Label, $l.Level)").and(levels))
                .seek("l", "Levels", &["Level"])
                .seek("n", "Node", &["Label"])
        };
        match axis {
            Axis::Itself => exactly("$c.Label").seek("n", "Node", &["Label"]),
            Axis::Parent => exactly(PARENT).seek("n", "Node", &["Label"]),
            Axis::Ancestor => prefixes("$l.Level < $c.Level"),
            Axis::AncestorOrSelf => prefixes("$l.Level <= $c.Level"),
            Axis::Child => on_level(BELOW, "$c.Level + 1"),
            Axis::Descendant => range(BELOW),
            Axis::DescendantOrSelf => {
                range("$n.Label >= $c.Label AND $n.Label < ordpath_limit($c.Label)")
            }
            Axis::Following => range("$n.Label >= ordpath_limit($c.Label)"),
            Axis::Preceding => range("$n.Label < $c.Label AND ordpath_limit($n.Label) <= $c.Label"),
            Axis::FollowingSibling => on_level(
                &format!(
                    "$n.Label >= ordpath_limit($c.Label) AND $n.Label < ordpath_limit({PARENT})"
                ),
                "$c.Level",
            ),
            Axis::PrecedingSibling => {
                on_level(&format!("$n.Label > {PARENT} AND $n.Label < $c.Label"), "$c.Level")
            }
        }
    }

    fn functions(&self) -> Vec<Function> {
        let numbering = self.numbering;
        let prefix: Body = Box::new(move |arguments| {
            let &[Value::Blob(label), Value::Integer(level)] = arguments else { return None };
            let mut prefix = label.to_vec();
            truncate(&mut prefix, level_ends(numbering, label).nth(level.try_into().ok()?)?);
            Some(prefix)
        });
        let limit: Body = Box::new(move |arguments| {
            let &[Value::Blob(label)] = arguments else { return None };
            Some(limit(label, level_ends(numbering, label).last()?))
        });
        vec![Function::new("ordpath_prefix", 2, prefix), Function::new("ordpath_limit", 1, limit)]
    }
}

/// The length in bits of the label's prefix at each level, from the root's 0 on. Every code
/// holds a one, which tells it from the padding.
fn level_ends(numbering: OrdPathNumbering, label: &[u8]) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), move |&start| {
        let mut at = start;
        loop {
            let window = Some(window(label, at)).filter(|&bits| bits != 0)?;
            let component = numbering.component(window);
            at += usize::from(component.length);
            if !component.is_caret {
                return Some(at);
            }
        }
    })
}

/// The 64 bits from bit `at` on, with zeros past the end.
fn window(label: &[u8], at: usize) -> u64 {
    let mut bytes = [0; 16];
    bytes
        .iter_mut()
        .zip(label.get(at / 8..).unwrap_or_default())
        .for_each(|(to, from)| *to = *from);
    (u128::from_be_bytes(bytes) << (at % 8) >> 64) as u64
}

/// Keeps the first `length` bits.
fn truncate(label: &mut Vec<u8>, length: usize) {
    label.truncate(length.div_ceil(8));
    if let Some(partial) = label.get_mut(length / 8) {
        *partial &= !(0xff >> (length % 8));
    }
}

/// The first `length` bits plus one, without the zeros at the end: a following label can be
/// shorter than they are.
fn limit(label: &[u8], length: usize) -> Vec<u8> {
    let Some(zero) = (0..length).rfind(|&bit| window(label, bit) >> 63 == 0) else {
        return PAST_EVERY_LABEL.into();
    };
    let mut limit = label.to_vec();
    limit.resize(zero / 8 + 1, 0);
    truncate(&mut limit, zero + 1);
    limit[zero / 8] |= 0x80 >> (zero % 8);
    limit
}

#[cfg(test)]
mod tests {
    use labelmark_document::Document;
    use labelmark_trait::SchemeSpec;

    use super::*;

    #[test]
    fn the_published_label_decodes_from_its_blob() {
        let spec: SchemeSpec = "ordpath:table=a".parse().unwrap();
        let params = spec.params(&OrdPathNumbering::describe()).unwrap();
        // 1.5.3.-9.11 is 01 001 | 01 101 | 01 011 | 00011 1111 | 100 0011.
        let label = [0b0100_1011, 0b0101_0110, 0b0011_1111, 0b1000_0110];
        let ends: Vec<_> = level_ends(OrdPathNumbering::new(&params).unwrap(), &label).collect();
        assert_eq!(ends, [0, 5, 10, 15, 24, 31]);
        assert_eq!(limit(&label, 24), [0b0100_1011, 0b0101_0110, 0b0100_0000]);
    }

    #[test]
    fn blobs_sort_in_document_order_and_limits_end_subtrees() {
        let family = "<b><c><d/></c><c/></b>".repeat(300);
        let document = Document::parse(&format!("<a>{family}</a>")).unwrap();
        let input = Input::new(&document);
        let mapping = map(&input, &Params::defaults(&OrdPathNumbering::describe())).unwrap();
        let mut labels = Vec::new();
        let _ = mapping.rows(mapping.schema().nodes(), &input, &mut |row| {
            let Value::Blob(label) = row[0] else { panic!("a label is a blob") };
            labels.push(label.to_vec());
            ControlFlow::Continue(())
        });
        assert!(labels.is_sorted_by(|a, b| a < b));
        let limit = mapping.functions().pop().unwrap().body;
        for (node, label) in document.tree.nodes().zip(&labels) {
            let limit = limit(&[Value::Blob(label)]).unwrap();
            let end = node.index() + document.tree.size(node) as usize + 1;
            assert_eq!(labels.partition_point(|other| *other < limit), end);
        }
    }
}
