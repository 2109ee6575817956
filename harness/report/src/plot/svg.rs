//! A plotters backend that writes small SVG.
//!
//! plotters' own writes an element of over 100 bytes for every marker and tick. This one joins
//! all that is drawn in a row with one pen into one path, so that a run's plots can be committed.

use std::cell::RefCell;
use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontStyle, FontTransform,
};

use crate::escape::markup;

pub(super) const FONT_SIZE: i32 = 11;

/// An upper estimate for common sans-serif fonts, in place of measuring one.
pub(super) fn text_width(text: &str) -> i32 {
    let width = |c: char| match c {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | '.' | ',' | ':' | ' ' | '-' | '/' => 4,
        'm' | 'w' | '<'..='>' | '%' | '&' | '@' | '…' | 'A'..='Z' => 9,
        '\u{2e80}'.. => 12,
        _ => 7,
    };
    text.chars().map(width).sum()
}

#[derive(Default)]
struct Drawing {
    elements: String,
    /// The attributes and the data of the path that is still open.
    pen: String,
    path: String,
    at: BackendCoord,
    dash: &'static str,
}

impl Drawing {
    fn close(&mut self) {
        if !self.path.is_empty() {
            self.elements += &format!("<path {} d=\"{}\"/>\n", self.pen, self.path);
        }
        self.path.clear();
        self.at = (0, 0);
    }

    fn step(&mut self, command: &str, to: BackendCoord) {
        self.path += &match (command, to.0 - self.at.0, to.1 - self.at.1) {
            ("l", dx, 0) => format!("h{dx}"),
            ("l", 0, dy) => format!("v{dy}"),
            (_, dx, dy) if dy < 0 => format!("{command}{dx}{dy}"),
            (_, dx, dy) => format!("{command}{dx} {dy}"),
        };
        self.at = to;
    }

    fn trace(&mut self, pen: String, points: &[BackendCoord]) {
        if pen != self.pen {
            self.close();
            self.pen = pen;
        }
        for (index, &point) in points.iter().enumerate() {
            self.step(if index == 0 { "m" } else { "l" }, point);
        }
    }
}

/// What has been drawn. `&Canvas` is the backend.
pub(super) struct Canvas {
    size: (u32, u32),
    drawing: RefCell<Drawing>,
}

impl Canvas {
    pub(super) fn new(size: (u32, u32)) -> Self {
        Self { size, drawing: RefCell::default() }
    }

    /// Sets the dash pattern of the lines that follow; plotters would draw each dash apart.
    pub(super) fn dash(&self, pattern: &'static str) {
        self.drawing.borrow_mut().dash = pattern;
    }

    pub(super) fn finish(self, title: &str) -> String {
        let ((width, height), mut drawing) = (self.size, self.drawing.into_inner());
        drawing.close();
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"sans-serif\" \
             font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n<title>{}</title>\n\
             <path fill=\"#fff\" d=\"M0 0h{width}v{height}H0z\"/>\n{}</svg>\n",
            markup(title),
            drawing.elements
        )
    }

    fn stroke(&self, style: &impl BackendStyle) -> String {
        let mut pen = format!("fill=\"none\" stroke=\"{}\"", hex(style.color()));
        if style.stroke_width() != 1 {
            pen += &format!(" stroke-width=\"{}\"", style.stroke_width());
        }
        match self.drawing.borrow().dash {
            "" => pen,
            dash => format!("{pen} stroke-dasharray=\"{dash}\""),
        }
    }
}

fn hex(BackendColor { rgb: (r, g, b), .. }: BackendColor) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn fill(style: &impl BackendStyle) -> String {
    format!("fill=\"{}\"", hex(style.color()))
}

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

impl DrawingBackend for &Canvas {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, color: BackendColor) -> Drawn {
        self.fill_polygon([(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)], &color)
    }

    fn draw_line<S: BackendStyle>(&mut self, a: BackendCoord, b: BackendCoord, style: &S) -> Drawn {
        self.draw_path([a, b], style)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let (pen, points) = (self.stroke(style), Vec::from_iter(path));
        if points.iter().any(|point| *point != points[0]) {
            self.drawing.borrow_mut().trace(pen, &points);
        }
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        self.drawing.borrow_mut().trace(fill(style), &Vec::from_iter(corners));
        Ok(())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        filled: bool,
    ) -> Drawn {
        let pen = if filled { fill(style) } else { self.stroke(style) };
        let mut drawing = self.drawing.borrow_mut();
        drawing.trace(pen, &[(x - radius as i32, y)]);
        // An arc's radius grows until it spans its ends.
        drawing.path += &format!("a1 1 0 0 1 {0} 0a1 1 0 0 1-{0} 0", 2 * radius);
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        (x, y): BackendCoord,
    ) -> Drawn {
        let size = style.size() as i32;
        // Not every renderer knows `dominant-baseline`.
        let drop = match style.anchor().v_pos {
            VPos::Top => size * 8 / 10,
            VPos::Center => size * 4 / 10,
            VPos::Bottom => 0,
        };
        let mut attributes = match style.transform() {
            FontTransform::Rotate270 => {
                format!("transform=\"translate({} {y})rotate(-90)\"", x + drop)
            }
            _ => format!("x=\"{x}\" y=\"{}\"", y + drop),
        };
        attributes += match style.anchor().h_pos {
            HPos::Left => " text-anchor=\"start\"",
            HPos::Center => "",
            HPos::Right => " text-anchor=\"end\"",
        };
        if size != FONT_SIZE {
            attributes += &format!(" font-size=\"{size}\"");
        }
        if matches!(style.style(), FontStyle::Bold) {
            attributes += " font-weight=\"bold\"";
        }
        let mut drawing = self.drawing.borrow_mut();
        drawing.close();
        drawing.elements += &format!("<text {attributes}>{}</text>\n", markup(text));
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(
        &self,
        text: &str,
        style: &S,
    ) -> Result<(u32, u32), DrawingErrorKind<Infallible>> {
        Ok((text_width(text) as u32, style.size() as u32))
    }
}
