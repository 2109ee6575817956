//! The paper's context-sibling list, with its two ways of counting.

use std::ops::Range;

use labelmark_trait::Slot;

/// How the nodes of a [`ContextList`] know how many targets they have seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counting {
    Not,
    Counters,
    Groups,
}

/// Context nodes in the order they came. A target of one is a target of all before it, so their
/// counts descend.
#[derive(Default)]
pub(super) struct ContextList {
    pub(super) nodes: Vec<Slot>,
    counters: Vec<u32>,
    /// The last group has seen no target, and takes new nodes. Only it may be empty.
    groups: Vec<Group>,
    /// The first group whose count is below the lowest position, and the first whose count is not
    /// above the highest.
    cursors: [Cursor; 2],
}

/// A predicate group: neighbouring nodes with the same count.
#[derive(Clone, Copy, Default)]
struct Group {
    start: usize,
    /// How much lower its count is than that of the group before.
    difference: u32,
}

#[derive(Clone, Copy, Default)]
struct Cursor {
    group: usize,
    count: u32,
}

impl ContextList {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.counters.clear();
        self.groups.clear();
        self.cursors = Default::default();
    }

    #[inline]
    pub(super) fn push(&mut self, node: Slot, counting: Counting) {
        self.nodes.push(node);
        match counting {
            Counting::Counters => self.counters.push(0),
            Counting::Groups if self.groups.is_empty() => self.groups.push(Group::default()),
            _ => {}
        }
    }

    /// Removes the newest node, as the descendant axis must.
    pub(super) fn pop(&mut self) {
        self.nodes.pop();
        self.counters.pop();
        let length = self.nodes.len();
        let [.., before, last] = &mut self.groups[..] else { return };
        last.start = last.start.min(length);
        if before.start == length {
            before.difference += last.difference;
            self.groups.pop();
        }
        let last = self.groups.len() - 1;
        for cursor in self.cursors.iter_mut().filter(|cursor| cursor.group >= last) {
            *cursor = Cursor { group: last, count: 0 };
        }
    }

    /// Counts a target for every node, and returns those whose count is now from `low` to `high`.
    #[inline]
    pub(super) fn count_each(&mut self, low: u32, high: u32, updates: &mut u64) -> Range<usize> {
        let (mut past, mut reached) = (0_u32, 0_u32);
        for counter in &mut self.counters {
            *counter += 1;
            past += u32::from(*counter > high);
            reached += u32::from(*counter >= low);
        }
        *updates += self.counters.len() as u64;
        past as usize..reached as usize
    }

    /// The same in constant time. The list must have a node.
    #[inline]
    pub(super) fn count_groups(&mut self, low: u32, high: u32, updates: &mut u64) -> Range<usize> {
        let start = self.nodes.len();
        match self.groups.last_mut() {
            Some(last) if last.start == start => last.difference += 1,
            _ => self.groups.push(Group { start, difference: 1 }),
        }
        let groups = &self.groups;
        let mut nodes_above = |cursor: &mut Cursor, limit: u32| {
            if cursor.group + 1 < groups.len() {
                *updates += 1;
                cursor.count += 1;
                if cursor.count > limit {
                    cursor.group += 1;
                    cursor.count -= groups[cursor.group].difference;
                }
            }
            groups[cursor.group].start
        };
        let [reached, past] = &mut self.cursors;
        nodes_above(past, high)..nodes_above(reached, low - 1)
    }
}
