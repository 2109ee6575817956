//! An auction site with the structure and the distributions of XMark (Schmidt et al., "XMark: A
//! Benchmark for XML Data Management", 2002), and with text of its own.
//!
//! Every tag outside running text stands on its own line, as in XMark, so that the two have
//! about as many whitespace nodes.

mod auctions;
mod catalog;
mod lengths;
mod people;
mod prose;
mod terms;
mod values;

use std::io;
use std::str::FromStr;

use crate::Problem;
use crate::output::Output;
use crate::random::Random;
use crate::settings::Settings;
use crate::vocabulary::Vocabulary;
use lengths::Lengths;
use terms::Wording;

/// Declares what `id()` needs, and nothing that would change the document.
const DOCTYPE: &str = "<!DOCTYPE site [
<!ATTLIST item id ID #REQUIRED>
<!ATTLIST category id ID #REQUIRED>
<!ATTLIST person id ID #REQUIRED>
<!ATTLIST open_auction id ID #REQUIRED>
]>
";

/// Each region with its number of items at factor 1.
const REGIONS: [(&str, u64); 6] = [
    ("africa", 550),
    ("asia", 2000),
    ("australia", 2200),
    ("europe", 6000),
    ("namerica", 10_000),
    ("samerica", 1000),
];

const BILLION: u64 = 1_000_000_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Xmark {
    /// The factor in fixed point: in floating point, 12000 × 0.29 falls short of 3480.
    billionths: u64,
    wording: Wording,
}

impl FromStr for Xmark {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        let (text, settings) = text.split_once(',').unwrap_or((text, ""));
        match text.trim().parse::<f64>() {
            Ok(factor) if (1e-9..=1e5).contains(&factor) => Ok(Self {
                billionths: libm::round(factor * BILLION as f64) as u64,
                wording: Settings::parse(settings, &["values"])?
                    .choice(
                        "values",
                        &[("invented", Wording::Invented), ("xmlgen", Wording::Xmlgen)],
                    )?
                    .unwrap_or(Wording::Invented),
            }),
            _ => Err(Problem::BadValue {
                key: "the factor",
                value: text.to_owned(),
                expected: "a number from 1e-9 to 100000 (1 gives about 116 MB)".to_owned(),
            }),
        }
    }
}

impl Xmark {
    pub(crate) fn factor(self) -> f64 {
        self.billionths as f64 / BILLION as f64
    }

    /// At least one, so that every reference has a target.
    fn scaled(self, at_factor_one: u64) -> u64 {
        (at_factor_one * self.billionths / BILLION).max(1)
    }

    pub(crate) fn write(self, random: Random, out: &mut Output) -> io::Result<()> {
        let mut site = SiteWriter {
            out,
            random,
            vocabulary: Vocabulary::shared(),
            wording: self.wording,
            opening: "",
            lengths: Lengths::new(),
            categories: self.scaled(1000),
            people: self.scaled(25_500),
            open_auctions: self.scaled(12_000),
        };
        site.out.put(DOCTYPE).put("<site>\n");
        let items = site.regions(&REGIONS.map(|(name, items)| (name, self.scaled(items))))?;
        site.categories()?;
        site.category_graph()?;
        site.people()?;
        site.auctions(items)?;
        site.out.put("</site>\n");
        Ok(())
    }
}

/// A document being written. The sibling modules each write one part of it.
struct SiteWriter<'a, 'w> {
    out: &'a mut Output<'w>,
    random: Random,
    vocabulary: &'static Vocabulary,
    wording: Wording,
    /// Markup that the next running text starts with.
    opening: &'static str,
    lengths: Lengths,
    categories: u64,
    people: u64,
    open_auctions: u64,
}

impl SiteWriter<'_, '_> {
    /// An element with element content.
    #[inline]
    fn parent(&mut self, name: &str, children: impl FnOnce(&mut Self)) {
        self.out.put("<").put(name).put(">\n");
        children(self);
        self.out.put("</").put(name).put(">\n");
    }

    /// An element with text content.
    #[inline]
    fn leaf(&mut self, name: &str, value: impl FnOnce(&mut Self)) {
        self.out.put("<").put(name).put(">");
        value(self);
        self.out.put("</").put(name).put(">\n");
    }

    /// An empty element that points to the `target` element numbered `index`. In XMark the
    /// attribute and the ID's prefix are both the target's name.
    #[inline]
    fn reference(&mut self, name: &str, target: &str, index: u64) {
        self.out.put("<").put(name).put(" ").put(target);
        self.out.put("=\"").put(target).number(index).put("\"/>\n");
    }

    /// An element with `count` children, which may be too many to buffer.
    fn list(
        &mut self,
        name: &str,
        count: u64,
        mut child: impl FnMut(&mut Self, u64),
    ) -> io::Result<()> {
        self.out.put("<").put(name).put(">\n");
        for index in 0..count {
            child(self, index);
            self.out.drain()?;
        }
        self.out.put("</").put(name).put(">\n");
        Ok(())
    }

    /// Whether an optional part is present.
    fn coin(&mut self) -> bool {
        self.random.chance(0.5)
    }

    /// A number of children: exponential with this mean, rounded, and at most `cap`.
    fn repeats(&mut self, mean: f64, cap: u64) -> u64 {
        ((self.random.exponential(mean) + 0.5) as u64).min(cap)
    }
}
