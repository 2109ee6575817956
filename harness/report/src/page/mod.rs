//! A document of text, tables and figures, written as one HTML file and as Markdown.
//!
//! ```
//! use labelmark_report::page::{Block, Page};
//! use labelmark_report::table::{Cell, Table, Tone};
//!
//! let mut claims = Table::new("Claims", ["claim", "verdict"]);
//! claims.push(["labels stay under 64 bits".into(), Cell::from("holds").tone(Tone::Good)]);
//! let mut page = Page::new("A paper, measured again");
//! page.section("Findings", vec![Block::Summary(claims)]);
//!
//! let mut files = labelmark_report::Files::default();
//! page.add_to(&mut files, "paper.html", "paper.md");
//! assert!(files.get("tables/claims.tex").unwrap().contains("holds"));
//! ```

use crate::escape::{Names, markdown, markup, slug, url};
use crate::files::Files;
use crate::plot::Figure;
use crate::table::Table;

/// A part of a section. All text is plain, and is escaped when it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Block {
    /// A paragraph.
    Text(String),
    /// A paragraph that must not be missed.
    Warning(String),
    /// A table in both forms of the page, and as LaTeX, Markdown and CSV under `tables/`.
    Summary(Table),
    /// A table in both forms of the page, and in no file of its own.
    Brief(Table),
    /// A link with this text to a file, by its relative path.
    Link(String, String),
    /// A link with this text to a folder's page: `index.html`, or in Markdown `README.md`.
    Page(String, String),
    /// A table too large for Markdown.
    Detail(Table),
    /// A table too large to lay out until it is asked for, with its numbers as in a CSV file.
    Data(Table),
    /// A figure, also written under `plots/` with its numbers.
    Figure(Figure),
    /// Blocks that are hidden at first. Markdown links to their files.
    Folded(String, Vec<Block>),
}

/// Sections under a title.
#[derive(Clone, Debug)]
pub struct Page {
    title: String,
    sections: Vec<(String, Vec<Block>)>,
}

impl Page {
    /// A page with no sections yet.
    pub fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), sections: Vec::new() }
    }

    /// Adds a section, unless it is empty.
    pub fn section(&mut self, title: impl Into<String>, blocks: Vec<Block>) {
        if !blocks.is_empty() {
            self.sections.push((title.into(), blocks));
        }
    }

    /// Adds the page under these two names, with its plots and tables. The HTML needs no other
    /// file. Plots and tables are named after their titles, and replace none already there.
    pub fn add_to(&self, files: &mut Files, html_name: &str, markdown_name: &str) {
        let (mut anchors, mut links) = (Names::default(), String::new());
        let mut all = Rendered::default();
        for (title, blocks) in &self.sections {
            let anchor = anchors.unique(&slug(title, "-"));
            links += &format!("<a href=\"#{anchor}\">{}</a>\n", markup(title));
            let Rendered { html, markdown: text, .. } = render(blocks, files);
            all.html +=
                &format!("<section id=\"{anchor}\"><h2>{}</h2>\n{html}</section>\n", markup(title));
            if !text.is_empty() {
                all.markdown += &format!("\n## {}\n{text}", markdown(title));
            }
        }
        let html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\n{}</style></head>\n\
             <body><h1>{title}</h1>\n<nav>{links}</nav>\n<main>{}</main>\n\
             <script>\n{}</script>\n</body></html>\n",
            include_str!("page.css"),
            all.html,
            include_str!("page.js"),
            title = markup(&self.title),
        );
        files.insert(html_name, html);
        files.insert(markdown_name, format!("# {}\n{}", markdown(&self.title), all.markdown));
    }
}

#[derive(Default)]
struct Rendered {
    html: String,
    markdown: String,
    /// Markdown links to the files of the blocks.
    links: String,
}

impl Rendered {
    fn link(&mut self, title: &str, path: &str) {
        self.links += &format!("- [{}]({path})\n", markdown(title));
    }

    fn paragraph_link(&mut self, text: &str, html_path: &str, markdown_path: &str) {
        self.html += &format!("<p><a href=\"{}\">{}</a></p>\n", url(html_path), markup(text));
        self.markdown += &format!("\n[{}]({})\n", markdown(text), url(markdown_path));
    }

    fn summary(&mut self, table: &Table, files: &mut Files) {
        let stem = free_stem(files, "tables", &table.title, "md");
        files.insert(format!("{stem}.md"), table.to_markdown());
        files.insert(format!("{stem}.tex"), table.to_latex());
        files.insert(format!("{stem}.csv"), table.to_csv());
        self.html += &table.to_html();
        self.html += &format!(
            "<p class=\"note\"><a href=\"{stem}.tex\">LaTeX</a> · <a href=\"{stem}.md\">Markdown</a> · \
             <a href=\"{stem}.csv\">CSV</a></p>\n"
        );
        self.markdown += &format!("\n{}", table.to_markdown());
        self.link(&table.title, &format!("{stem}.md"));
    }

    fn figure(&mut self, figure: &Figure, files: &mut Files) {
        let stem = free_stem(files, "plots", &figure.title, "svg");
        let (svg, numbers) = (figure.to_svg(), figure.numbers());
        self.html += &format!(
            "<figure>{svg}<figcaption class=\"note\">{} \
             <a href=\"{stem}.svg\">SVG</a> · <a href=\"{stem}.csv\">CSV</a></figcaption></figure>\n{}",
            markup(&figure.caption),
            data("The numbers of this plot", &numbers)
        );
        let title = markdown(&figure.title);
        let caption = format!("{} [Numbers]({stem}.csv).", markdown(&figure.caption));
        self.markdown += &format!("\n![{title}]({stem}.svg)\n\n{}\n", caption.trim_start());
        self.link(&figure.title, &format!("{stem}.svg"));
        files.insert(format!("{stem}.svg"), svg);
        files.insert(format!("{stem}.csv"), figure.csv());
    }

    fn folded(&mut self, title: &str, inner: Self) {
        if !inner.html.is_empty() {
            let summary = format!("<details><summary>{}</summary>\n", markup(title));
            self.html += &format!("{summary}{}</details>\n", inner.html);
            if !inner.links.is_empty() {
                self.markdown += &format!("\n{summary}\n{}\n</details>\n", inner.links);
            }
            self.links += &inner.links;
        }
    }
}

fn render(blocks: &[Block], files: &mut Files) -> Rendered {
    let mut out = Rendered::default();
    for block in blocks {
        match block {
            Block::Text(text) => {
                out.html += &format!("<p>{}</p>\n", markup(text));
                out.markdown += &format!("\n{}\n", markdown(text));
            }
            Block::Warning(text) => {
                out.html += &format!("<p class=\"warning\">{}</p>\n", markup(text));
                out.markdown += &format!("\n> **{}**\n", markdown(text));
            }
            Block::Summary(table)
            | Block::Brief(table)
            | Block::Detail(table)
            | Block::Data(table)
                if table.is_empty() => {}
            Block::Summary(table) => out.summary(table, files),
            Block::Brief(table) => {
                out.html += &table.to_html();
                out.markdown += &format!("\n{}", table.to_markdown());
            }
            Block::Link(text, path) => out.paragraph_link(text, path, path),
            Block::Page(text, folder) => {
                let [html, text_form] =
                    ["index.html", "README.md"].map(|file| format!("{folder}/{file}"));
                out.paragraph_link(text, &html, &text_form);
            }
            Block::Detail(table) => out.html += &table.to_html(),
            Block::Data(table) => out.html += &data(&table.title, table),
            Block::Figure(figure) if figure.points() == 0 => {}
            Block::Figure(figure) => out.figure(figure, files),
            Block::Folded(title, blocks) => out.folded(title, render(blocks, files)),
        }
    }
    out
}

/// The page's script makes the table when it is opened.
fn data(summary: &str, table: &Table) -> String {
    format!(
        "<details class=\"data\"><summary>{}</summary><script type=\"application/json\">{}</script></details>\n",
        markup(summary),
        table.to_json()
    )
}

fn free_stem(files: &Files, folder: &str, title: &str, extension: &str) -> String {
    let (mut names, wanted) = (Names::default(), format!("{folder}/{}", slug(title, "-")));
    loop {
        let stem = names.unique(&wanted);
        if files.get(&format!("{stem}.{extension}")).is_none() {
            return stem;
        }
    }
}
