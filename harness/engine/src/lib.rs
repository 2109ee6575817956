//! The built-in schemes by name, behind one trait object.
//!
//! A [`Catalog`] turns a name into a [`Choice`], and that builds a [`Built`] scheme, which takes
//! one dynamic call per query.
//!
//! ```
//! use labelmark_document::{Document, NodeId};
//! use labelmark_engine::Catalog;
//! use labelmark_trait::Input;
//!
//! let document = Document::parse("<a><b/><c/></a>")?;
//! for choice in Catalog::builtin().defaults() {
//!     let scheme = choice.build(&Input::new(&document))?;
//!     assert_ne!(scheme.notation(NodeId::new(2)), scheme.notation(NodeId::new(3)));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use labelmark_dispatch::*;
use labelmark_trait::{Description, Plugin, Registrar};

/// The schemes that a program knows, in the order they were added.
#[derive(Clone, Debug, Default)]
pub struct Catalog(Schemes);

impl Catalog {
    /// Every scheme of the registry.
    pub fn builtin() -> Self {
        Self(labelmark_compiled::all())
    }

    /// Adds a scheme.
    ///
    /// # Panics
    ///
    /// If the catalog has a scheme of that name, since results could not tell the two apart.
    #[must_use]
    pub fn with<P: Plugin>(mut self) -> Self {
        self.register::<P>();
        self
    }

    /// What each scheme says about itself.
    pub fn descriptions(&self) -> impl Iterator<Item = &Description> {
        self.0.descriptions()
    }

    /// Every scheme, with its parameters at their defaults.
    pub fn defaults(&self) -> impl Iterator<Item = Choice> {
        self.0.defaults()
    }

    /// The scheme that a SCHEME such as `name` or `name:key=value` stands for.
    pub fn choose(&self, spec: &str) -> Result<Choice, ChoiceError> {
        self.0.choose(spec)
    }
}

impl Registrar for Catalog {
    fn register<P: Plugin>(&mut self) {
        self.0.push(Compiled::new::<P>());
    }
}

impl From<Catalog> for Schemes {
    fn from(catalog: Catalog) -> Self {
        catalog.0
    }
}
