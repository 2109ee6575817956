//! Running text with its markup, which is three quarters of the document's bytes.

use super::SiteWriter;

/// Start and end tags, each with the space that follows it.
const MARKUP: [(&str, &str); 3] =
    [("<bold> ", "</bold> "), ("<emph> ", "</emph> "), ("<keyword> ", "</keyword> ")];

impl SiteWriter<'_, '_> {
    pub(super) fn description(&mut self) {
        self.parent("description", |site| {
            if site.random.chance(0.3) {
                site.parlist(Self::text_or_inner_list);
            } else {
                site.text();
            }
        });
    }

    fn text_or_inner_list(&mut self) {
        if self.random.chance(0.2) {
            self.parlist(Self::text);
        } else {
            self.text();
        }
    }

    fn parlist(&mut self, content: fn(&mut Self)) {
        self.parent("parlist", |site| {
            for _ in 0..2 + site.repeats(1.0, 3) {
                site.parent("listitem", content);
            }
        });
    }

    /// Runs of words. Markup opens or closes between runs, at most two deep and never within
    /// its own kind.
    pub(super) fn text(&mut self) {
        let mut open = [0; 2];
        let mut depth = 0;
        self.out.put("<text>\n").put(std::mem::take(&mut self.opening));
        for _ in 0..=self.lengths.further_runs.draw(&mut self.random) {
            if self.random.chance(0.1) && depth < open.len() {
                open[depth] = match depth {
                    0 => self.random.below(3) as usize,
                    _ => (open[0] + self.random.between(1, 2) as usize) % MARKUP.len(),
                };
                self.out.put(MARKUP[open[depth]].0);
                depth += 1;
            } else if depth > 0 && self.random.chance(0.8) {
                depth -= 1;
                self.out.put(MARKUP[open[depth]].1);
            }
            let further_words = self.lengths.further_words.draw(&mut self.random);
            self.words(1 + further_words as u64);
        }
        for &kind in open[..depth].iter().rev() {
            self.out.put(MARKUP[kind].1);
        }
        self.out.put("\n</text>\n");
    }

    /// The name of an item or a category.
    pub(super) fn title(&mut self) {
        let count = self.random.between(1, 4);
        self.leaf("name", |site| site.words(count));
    }

    #[inline]
    fn words(&mut self, count: u64) {
        for _ in 0..count {
            self.out.spaced(self.vocabulary.word(&mut self.random));
        }
    }
}
