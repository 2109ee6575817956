//! Seeded random documents, and queries of the part of XPath that is translated.

use chacha20::ChaCha8Rng;
use labelmark_xpath::syntax::Axis;
use rand::{RngExt, SeedableRng};

const NAMES: [&str; 7] = ["a", "a", "b", "b", "c", "c", "u:a"];
const VALUES: [&str; 7] = ["1", "2", "1", "2.0", " 3 ", "x", "1e0"];
const COMPARISONS: [&str; 7] = ["=", "=", "!=", "<", "<=", ">", ">="];

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// XML with this many elements below the top one, and every kind of node.
    pub fn document(&mut self, elements: usize) -> String {
        let mut xml = format!("{}<a xmlns:u='urn:u'>", self.pick(&["", "<!--1-->", "<?p?>"]));
        let (mut open, closing_odds) = (Vec::new(), self.0.random_range(0.35..0.65));
        for _ in 0..elements {
            let name = self.pick(&NAMES);
            xml += &format!("<{name}");
            for attribute in ["k", "u:l"] {
                if self.0.random_bool(0.3) {
                    xml += &format!(" {attribute}='{}'", self.pick(&VALUES));
                }
            }
            xml += &format!(">{}", self.leaf());
            open.push(name);
            while self.0.random_bool(closing_odds) {
                let Some(name) = open.pop() else { break };
                xml += &format!("</{name}>{}", self.leaf());
            }
        }
        xml.extend(open.iter().rev().map(|name| format!("</{name}>")));
        xml + "</a>"
    }

    pub fn query(&mut self) -> String {
        let depth = self.pick(&[0, 1, 1, 2]);
        match self.0.random_range(0..8) {
            0 => format!("({} | {}){}", self.path(depth), self.path(0), self.predicates(1)),
            1 => format!("({})[{}]/{}", self.path(0), self.position(), self.step(depth)),
            _ => self.path(depth),
        }
    }

    fn path(&mut self, depth: u32) -> String {
        let start = self.pick(&["//a", "//b", "//*", "//node()", "/a/*", "//@*", "(//b | //@k)"]);
        format!("{start}{}/{}", self.predicates(depth), self.steps(depth))
    }

    fn steps(&mut self, depth: u32) -> String {
        let step = self.step(depth);
        match self.pick(&["", "", "", "", "/", "/", "//"]) {
            "" => step,
            slash => format!("{step}{slash}{}", self.step(depth)),
        }
    }

    fn step(&mut self, depth: u32) -> String {
        let axes: Vec<_> = Axis::ALL.into_iter().filter(|&axis| axis != Axis::Namespace).collect();
        let axis = self.pick(&axes);
        let rare = self.pick(&["u:*", "u:a", "comment()", "processing-instruction('p')", "text()"]);
        let test = match axis {
            Axis::Attribute => self.pick(&["k", "u:l", "*", "node()", rare]),
            _ => self.pick(&["a", "b", "c", "*", "*", "node()", "node()", "text()", rare]),
        };
        format!("{axis}::{test}{}", self.predicates(depth))
    }

    fn predicates(&mut self, depth: u32) -> String {
        let count = if depth == 0 { 0 } else { self.pick(&[0, 0, 0, 1, 1, 2]) };
        let predicate = |_| match self.0.random_bool(0.3) {
            true => format!("[{}]", self.position()),
            false => format!("[{}]", self.condition(depth - 1)),
        };
        (0..count).map(predicate).collect()
    }

    fn position(&mut self) -> &'static str {
        self.pick(&[
            "1",
            "1",
            "2",
            "last()",
            "last() - 1",
            "position() mod 2 = 1",
            "position() > 1",
        ])
    }

    fn condition(&mut self, depth: u32) -> String {
        let comparison = self.pick(&COMPARISONS);
        let constant = self.pick(&["1", "2", "'1'", "'x'", "''", "1.5", "true()", "position()"]);
        match self.0.random_range(0..11) {
            0 => format!("not({})", self.condition(depth)),
            1 => format!("({} and {})", self.condition(depth), self.steps(0)),
            2 => format!("({} or {})", self.position(), self.condition(depth)),
            3 => format!(". {comparison} {constant}"),
            4 => format!("{} {comparison} {constant}", self.steps(depth)),
            5 => format!("{constant} {comparison} ({} | {})", self.step(depth), self.step(0)),
            6 => format!("({} | /a/b)[{}]/{}", self.step(depth), self.position(), self.step(0)),
            _ => self.steps(depth),
        }
    }

    fn leaf(&mut self) -> &'static str {
        let text = self.pick(&VALUES);
        self.pick(&["", "", "", "", text, text, text, "<!--2-->", "<?p 1?>"])
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.random_range(0..choices.len())]
    }
}
