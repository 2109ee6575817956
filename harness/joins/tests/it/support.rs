use labelmark_document::Document;
use labelmark_generate::{Generator, Seed};
use labelmark_joins::derive::Random;
use labelmark_joins::pattern::{Pattern, Twig};
use labelmark_trait::{Input, Scheme, build_with_defaults};

pub type Bird = labelmark_bird::Numbering<labelmark_wide::Narrow>;
pub type Pid = labelmark_pid::Identifiers<labelmark_wide::Narrow>;

pub fn build<S: Scheme>(document: &Document) -> S {
    build_with_defaults(&Input::new(document)).unwrap()
}

pub fn generate(dataset: &str) -> Document {
    let mut xml = Vec::new();
    dataset.parse::<Generator>().unwrap().write(Seed::default(), &mut xml).unwrap();
    Document::parse(std::str::from_utf8(&xml).unwrap()).unwrap()
}

pub fn twig(pattern: &str, document: &Document) -> Twig {
    let pattern = Pattern::parse(pattern, &Default::default()).unwrap();
    pattern.resolve(document.content.names()).unwrap()
}

/// A recursive document over `a`, `b`, `c`, `@k` and the values `x` and `y`, which all occur.
pub fn random_document(random: &mut Random, events: usize) -> Document {
    let (mut xml, mut open) = (String::from("<a k='x'><b/><c/>"), vec!["a"]);
    for _ in 0..events {
        match random.below(7) {
            0..3 if open.len() < 8 => {
                open.extend(random.pick(&["a", "b", "c"]));
                let attribute = random.pick(&["", "", " k='x'", " k='y'"]).unwrap();
                xml += &format!("<{}{attribute}>", open[open.len() - 1]);
            }
            0..6 if open.len() > 1 => xml += &format!("</{}>", open.pop().unwrap()),
            _ => xml += random.pick(&["x", "y"]).unwrap(),
        }
    }
    xml.extend(open.iter().rev().map(|name| format!("</{name}>")));
    Document::parse(&xml).unwrap()
}
