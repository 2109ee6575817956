//! Finding an unused label between two siblings.

use labelmark_prefix::Ordinal;

/// Components that sort between `left` and `right`, which differ in their first. Like those two,
/// they are any number of carets and then an odd ordinal.
pub(crate) fn between(left: &[Ordinal], right: &[Ordinal]) -> Vec<Ordinal> {
    match (left, right) {
        ([], []) => vec![1],
        ([last, ..], []) => vec![odd_after(*last)],
        ([], [first, ..]) => vec![odd_before(*first)],
        // The middle leaves room on both sides.
        ([low, ..], [high, ..]) if odd_after(*low) < *high => {
            vec![odd_after(*low).midpoint(odd_before(*high)) | 1]
        }
        ([low], [_]) => vec![low + 1, 1],
        // A neighbour already sits under the only caret, so the new node joins it there.
        ([caret, next, ..], _) => vec![*caret, odd_after(*next)],
        (_, [caret, next, ..]) => vec![*caret, odd_before(*next)],
    }
}

fn odd_after(ordinal: Ordinal) -> Ordinal {
    (ordinal + 1) | 1
}

fn odd_before(ordinal: Ordinal) -> Ordinal {
    (ordinal - 2) | 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_of_short_labels_has_a_label_between() {
        let (odds, carets) = ([-5, -3, -1, 1, 3, 5], [-4, -2, 0, 2, 4]);
        let mut labels = vec![vec![]];
        for odd in odds {
            labels.push(vec![odd]);
            labels.extend(carets.iter().flat_map(|&c| [vec![c, odd], vec![c, 2, odd]]));
        }
        for (left, right) in labels.iter().flat_map(|l| labels.iter().map(move |r| (l, r))) {
            if right.is_empty() || left.first() < right.first() {
                let new = between(left, right);
                let (last, front) = new.split_last().unwrap();
                assert!(last % 2 != 0 && front.iter().all(|caret| caret % 2 == 0), "{new:?}");
                assert!(*left < new && (right.is_empty() || new < *right), "{left:?} {right:?}");
            }
        }
    }
}
