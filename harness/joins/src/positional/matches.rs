//! What a step has matched, in constant space for each element, and the tuples that this encodes.

use labelmark_trait::Slot;

use super::output::{Output, Pair};
use crate::{Digest, TupleHash};

/// No slot. It is greater than all that there are.
pub(super) const NONE: Slot = Slot::MAX;

pub(super) enum Matches {
    /// The pairs of a pattern's only step are its result.
    Streamed(Output),
    Kept(Pointers),
}

/// The targets that share a context list form a chain, and a context node matches a stretch of it.
pub(super) struct Pointers {
    stretches: Vec<Stretch>,
    next: Vec<Slot>,
}

#[derive(Clone, Copy)]
struct Stretch {
    first: Slot,
    /// [`NONE`] for the end of the chain.
    last: Slot,
    /// The target that `!=` leaves out.
    excluded: Slot,
}

impl Matches {
    pub(super) fn streamed() -> Self {
        Self::Streamed(Output::default())
    }

    pub(super) fn kept(contexts: usize, targets: usize) -> Self {
        let empty = Stretch { first: NONE, last: NONE, excluded: NONE };
        Self::Kept(Pointers { stretches: vec![empty; contexts], next: vec![NONE; targets] })
    }

    #[inline]
    pub(super) fn chain(&mut self, previous: Option<Slot>, target: Slot) {
        if let (Self::Kept(pointers), Some(previous)) = (self, previous) {
            pointers.next[previous as usize] = target;
        }
    }

    #[inline]
    pub(super) fn start(&mut self, contexts: &[Slot], first: Slot) {
        self.change(contexts, |stretch| stretch.first = first);
    }

    #[inline]
    pub(super) fn end(&mut self, contexts: &[Slot], last: Option<Slot>) {
        self.change(contexts, |stretch| stretch.last = last.unwrap_or(NONE));
    }

    #[inline]
    pub(super) fn exclude(&mut self, contexts: &[Slot], target: Slot) {
        self.change(contexts, |stretch| stretch.excluded = target);
    }

    pub(super) fn add(&mut self, pairs: &[Pair]) {
        if let Self::Streamed(output) = self {
            return output.accept(pairs);
        }
        for &[context, target] in pairs {
            self.change(&[context], |stretch| {
                stretch.last =
                    if stretch.first == NONE { target } else { stretch.last.max(target) };
                stretch.first = stretch.first.min(target);
            });
        }
    }

    /// Adds all pairs of a context node.
    #[inline]
    pub(super) fn set(&mut self, context: Slot, targets: &[Slot], excluded: Slot) {
        if let Self::Streamed(output) = self {
            let targets = targets.iter().filter(|&&target| target != excluded);
            output.write(targets.map(|&target| [context, target]));
        } else if let (Some(&first), Some(&last)) = (targets.first(), targets.last()) {
            self.change(&[context], |stretch| *stretch = Stretch { first, last, excluded });
        }
    }

    #[inline]
    fn change(&mut self, contexts: &[Slot], change: impl Fn(&mut Stretch)) {
        if let Self::Kept(Pointers { stretches, .. }) = self {
            contexts.iter().for_each(|&context| change(&mut stretches[context as usize]));
        }
    }
}

impl Pointers {
    /// Takes the targets that are not `complete` out of the chains.
    fn keep_only(&mut self, complete: &[bool]) {
        let skip = |next: &[Slot], target: Slot| match complete.get(target as usize) {
            Some(false) => next[target as usize],
            _ => target,
        };
        for target in (0..self.next.len()).rev() {
            self.next[target] = skip(&self.next, self.next[target]);
        }
        self.stretches.iter_mut().for_each(|it| it.first = skip(&self.next, it.first));
    }

    #[inline]
    fn targets(&self, context: Slot) -> impl Iterator<Item = Slot> {
        let Stretch { first, last, excluded } = self.stretches[context as usize];
        let within = move |target: Slot| (target != NONE && target <= last).then_some(target);
        std::iter::successors(within(first), move |&target| within(self.next[target as usize]))
            .filter(move |&target| target != excluded)
    }
}

/// The tuples of a pattern, given the matches and the context query node of each step.
pub(super) fn digest(matches: Vec<Matches>, contexts: &[usize], first_length: usize) -> Digest {
    let mut steps = Vec::new();
    for step in matches {
        match step {
            Matches::Streamed(output) => return output.finish(),
            Matches::Kept(pointers) => steps.push(pointers),
        }
    }
    // Dead ends go first, from the last step back, so that reading off is linear in the output.
    let lengths = std::iter::once(first_length).chain(steps.iter().map(|step| step.next.len()));
    let mut complete: Vec<Vec<bool>> = lengths.map(|length| vec![true; length]).collect();
    for (index, step) in steps.iter_mut().enumerate().rev() {
        step.keep_only(&complete[index + 1]);
        for (context, complete) in (0..).zip(&mut complete[contexts[index]]) {
            *complete &= step.targets(context).next().is_some();
        }
    }
    let tuple = vec![NONE; complete.len()];
    let mut reader = Reader { steps: &steps, contexts, tuple, digest: Digest::default() };
    for (first, _) in (0..).zip(&complete[0]).filter(|(_, complete)| **complete) {
        reader.tuple[0] = first;
        reader.extend(0, TupleHash::EMPTY.with(first));
    }
    reader.digest
}

struct Reader<'a> {
    steps: &'a [Pointers],
    contexts: &'a [usize],
    tuple: Vec<Slot>,
    digest: Digest,
}

impl Reader<'_> {
    fn extend(&mut self, step: usize, hash: TupleHash) {
        let steps = self.steps;
        for target in steps[step].targets(self.tuple[self.contexts[step]]) {
            if step + 1 == steps.len() {
                self.digest.add_hash(hash.with(target));
            } else {
                self.tuple[step + 1] = target;
                self.extend(step + 1, hash.with(target));
            }
        }
    }
}
