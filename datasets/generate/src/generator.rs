use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use crate::bookstore::Bookstore;
use crate::output::Output;
use crate::pairs::Pairs;
use crate::random::Random;
use crate::tree::Tree;
use crate::xmark::Xmark;
use crate::{ParseError, Problem, Seed};

/// A generated dataset, such as `xmark:0.1` or `tree:size=1000,depth=6,tags=4`.
///
/// Parsing checks every parameter, so writing fails only if the writer does. A generator is
/// displayed as it was spelled.
#[derive(Debug, Clone, PartialEq)]
pub struct Generator {
    name: String,
    family: &'static str,
    model: Model,
}

#[derive(Debug, Clone, PartialEq)]
enum Model {
    Xmark(Xmark),
    Tree(Tree),
    Pairs(Pairs),
    Bookstore(Bookstore),
}

struct Family {
    name: &'static str,
    usage: &'static str,
    parse: fn(&str) -> Result<Model, Problem>,
}

const FAMILIES: &[Family] = &[
    Family { name: "xmark", usage: "xmark:FACTOR", parse: |text| text.parse().map(Model::Xmark) },
    Family {
        name: "tree",
        usage: "tree:key=value,...",
        parse: |text| text.parse().map(Model::Tree),
    },
    Family {
        name: "pairs",
        usage: "pairs:key=value,...",
        parse: |text| text.parse().map(Model::Pairs),
    },
    Family {
        name: "bookstore",
        usage: "bookstore:key=value,...",
        parse: |text| text.parse().map(Model::Bookstore),
    },
];

const SCALING_KEYS: [&str; 4] = ["size", "scale", "ancestors", "descendants"];

impl Family {
    /// The family that `dataset` names, and the text after the colon.
    fn of(dataset: &str) -> Option<(&'static Self, &str)> {
        let (name, arguments) = dataset.split_once(':')?;
        FAMILIES.iter().find(|family| family.name == name).map(|family| (family, arguments))
    }
}

impl Generator {
    /// Whether `dataset` starts with a generator's name and a colon, and so is not a path.
    /// Its parameters may still be wrong; parsing says how.
    pub fn is_named_by(dataset: &str) -> bool {
        Family::of(dataset).is_some()
    }

    /// What it shares with the documents that differ from it in [`scale`](Self::scale) alone.
    ///
    /// ```
    /// use labelmark_generate::Generator;
    ///
    /// let series = |dataset: &str| dataset.parse().map(|it: Generator| it.series());
    /// assert_eq!(series("xmark:0.1")?, "xmark");
    /// assert_eq!(series("tree:tags=4,size=100,depth=6")?, "tree:depth=6,tags=4");
    /// assert_eq!(series("pairs:ancestors=10,descendants=40")?, "pairs:ratio=0.25");
    /// # Ok::<(), labelmark_generate::ParseError>(())
    /// ```
    pub fn series(&self) -> String {
        let arguments = self.name.split_once(':').map_or("", |(_, arguments)| arguments);
        let settings =
            labelmark_settings::parse(arguments.split(',').filter(|part| part.contains('=')));
        let settings = settings.unwrap_or_default().into_iter();
        let mut kept: Vec<String> = settings
            .filter(|(key, _)| !SCALING_KEYS.contains(key))
            .map(|(key, value)| format!("{key}={value}"))
            .collect();
        if let Model::Pairs(pairs) = &self.model {
            kept.push(format!("ratio={}", pairs.ratio()));
        }
        kept.sort();
        if kept.is_empty() {
            self.family.into()
        } else {
            format!("{}:{}", self.family, kept.join(","))
        }
    }

    /// The document's place in its [`series`](Self::series): the factor of `xmark`, the `scale`
    /// of `bookstore`, the `size` of `tree`, and the length of both lists of `pairs` together.
    pub fn scale(&self) -> f64 {
        match &self.model {
            Model::Xmark(xmark) => xmark.factor(),
            Model::Tree(tree) => tree.size() as f64,
            Model::Pairs(pairs) => pairs.size() as f64,
            Model::Bookstore(store) => store.scale(),
        }
    }

    /// Writes the document as UTF-8, in large blocks, and flushes the writer.
    pub fn write(&self, seed: Seed, mut writer: impl Write) -> io::Result<()> {
        let mut out = Output::new(&mut writer);
        let random = Random::new(seed);
        match &self.model {
            Model::Xmark(xmark) => xmark.write(random, &mut out),
            Model::Tree(tree) => tree.write(random, &mut out),
            Model::Pairs(pairs) => pairs.write(random, &mut out),
            Model::Bookstore(store) => store.write(random, &mut out),
        }?;
        out.finish()
    }

    /// The whole document in memory.
    pub fn to_bytes(&self, seed: Seed) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(seed, &mut bytes).expect("writing to a Vec cannot fail");
        bytes
    }
}

impl FromStr for Generator {
    type Err = ParseError;

    fn from_str(dataset: &str) -> Result<Self, ParseError> {
        let error = |problem| ParseError { dataset: dataset.to_owned(), problem };
        let (family, arguments) = Family::of(dataset).ok_or_else(|| {
            let choices = FAMILIES.iter().map(|family| family.usage).collect();
            error(Problem::UnknownGenerator { choices })
        })?;
        let model = (family.parse)(arguments).map_err(error)?;
        Ok(Self { name: dataset.to_owned(), family: family.name, model })
    }
}

impl fmt::Display for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.name)
    }
}
