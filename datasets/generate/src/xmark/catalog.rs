//! The items on sale, by region, and their categories.

use std::io;

use super::SiteWriter;
use super::terms::Wording;

/// XPathMark reads the keywords that describe the first item, and xmlgen gives it one.
const FIRST_ITEMS_KEYWORD: &str = "<keyword> notes </keyword> ";
/// The phrase that Saito, "Purifying XML Structures", 2006, searches for, nested as xmlgen nests it.
const SEARCHED_PHRASE: &str =
    "<emph> <bold> aboard </bold> <keyword> aboard notes </keyword> </emph> ";
/// xmlgen has three such phrases at factor 1.
const ITEMS_PER_PHRASE: u64 = 7250;

impl SiteWriter<'_, '_> {
    /// Returns the number of items.
    pub(super) fn regions(&mut self, regions: &[(&str, u64)]) -> io::Result<u64> {
        let mut items = 0;
        // In the middle, so that a search which stops at the phrase is not done at once.
        let first_phrase =
            regions.iter().map(|&(_, count)| count).sum::<u64>().min(ITEMS_PER_PHRASE) / 2;
        self.out.put("<regions>\n");
        for &(region, count) in regions {
            self.list(region, count, |site, index| site.item(items + index, first_phrase))?;
            items += count;
        }
        self.out.put("</regions>\n");
        Ok(items)
    }

    fn item(&mut self, index: u64, first_phrase: u64) {
        self.out.put("<item id=\"item").number(index);
        self.out.put(if self.random.chance(0.1) { "\" featured=\"yes\">\n" } else { "\">\n" });
        self.country("location");
        self.quantity();
        self.title();
        self.some_of("payment", &self.wording.terms().payment);
        self.opening = match self.wording {
            Wording::Xmlgen if index == 0 => FIRST_ITEMS_KEYWORD,
            Wording::Xmlgen if index % ITEMS_PER_PHRASE == first_phrase => SEARCHED_PHRASE,
            _ => "",
        };
        self.description();
        self.some_of("shipping", &self.wording.terms().shipping);
        for _ in 0..1 + self.repeats(3.0, 9) {
            self.category_reference("incategory");
        }
        self.parent("mailbox", |site| {
            for _ in 0..site.repeats(1.0, 250) {
                site.parent("mail", Self::mail);
            }
        });
        self.out.put("</item>\n");
    }

    fn some_of(&mut self, name: &str, options: &[&str]) {
        self.leaf(name, |site| {
            let mut separator = "";
            for option in options {
                if site.coin() {
                    site.out.put(separator).put(option);
                    separator = ", ";
                }
            }
        });
    }

    fn mail(&mut self) {
        for name in ["from", "to"] {
            let correspondent = self.identity();
            self.leaf(name, |site| {
                correspondent.write_name(site.out);
                correspondent.write_email(site.out.put(" "));
            });
        }
        self.date("date");
        self.text();
    }

    pub(super) fn categories(&mut self) -> io::Result<()> {
        self.list("categories", self.categories, |site, index| {
            site.out.put("<category id=\"category").number(index).put("\">\n");
            site.title();
            site.description();
            site.out.put("</category>\n");
        })
    }

    pub(super) fn category_graph(&mut self) -> io::Result<()> {
        self.list("catgraph", self.categories, |SiteWriter { out, random, categories, .. }, _| {
            out.put("<edge from=\"category").number(random.below(*categories));
            out.put("\" to=\"category").number(random.below(*categories)).put("\"/>\n");
        })
    }
}
