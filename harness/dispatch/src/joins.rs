//! The facet that runs structural joins, twig joins and single operations on labels.

use labelmark_document::{Content, Names};
use labelmark_joins::Digest;
use labelmark_joins::binary::{self, Join, Pairs};
use labelmark_joins::labels::{Batch, Probe};
use labelmark_joins::pattern::Twig;
use labelmark_joins::twig::{self, Census, Matches, TwigJoin};
use labelmark_trait::{Off, Scheme, Unsupported};

use crate::counted::{Keys, counted};
use crate::erased::{Counting, Erased};

/// The algorithms of [`labelmark_joins`], over one scheme. Each method does the untimed
/// preparation, and returns what is timed.
pub trait Joins {
    /// See [`Join::new`].
    fn join<'a>(
        &'a self,
        twig: &'a Twig,
        content: &Content,
        algorithm: binary::Algorithm,
    ) -> Result<Box<dyn ReadyJoin + 'a>, Unsupported>;

    /// See [`TwigJoin::new`].
    fn twig_join<'a>(
        &'a self,
        twig: &'a Twig,
        content: &Content,
        algorithm: twig::Algorithm,
    ) -> Result<Box<dyn ReadyTwigJoin + 'a>, Unsupported>;

    /// See [`Probe::new`].
    fn probe<'a>(&'a self, batch: &'a Batch, names: &Names) -> Box<dyn ReadyProbe + 'a>;
}

/// A [`Join`] over some scheme.
pub trait ReadyJoin {
    /// See [`Join::run`].
    fn run(&self, counting: Counting<'_>) -> Pairs;

    /// See [`Join::find`]. The closure holds the answer, and looks up keys outside the timer.
    fn find(&self, counting: Counting<'_>) -> Box<dyn Fn() -> Pairs + '_> {
        let pairs = self.run(counting);
        Box::new(move || pairs)
    }
}

/// A [`TwigJoin`] over some scheme.
pub trait ReadyTwigJoin {
    /// See [`TwigJoin::run`].
    fn run(&self, counting: Counting<'_>) -> Result<Matches, Unsupported>;

    /// See [`TwigJoin::find`]. The closure holds the answer, and looks up keys outside the timer.
    fn find(&self, counting: Counting<'_>) -> Result<Box<dyn Fn() -> Matches + '_>, Unsupported> {
        let matches = self.run(counting)?;
        Ok(Box::new(move || matches))
    }

    /// See [`TwigJoin::census`].
    fn census(&self) -> Result<Census, Unsupported>;

    /// See [`TwigJoin::nodes_read`].
    fn nodes_read(&self) -> Result<Option<u64>, Unsupported> {
        Ok(None)
    }
}

/// A [`Probe`] of some scheme.
pub trait ReadyProbe {
    /// See [`Probe::run`]. The closure holds the answers, and digests them outside the timer.
    fn run(&self, counting: Counting<'_>) -> Result<Box<dyn Fn() -> Digest + '_>, Unsupported>;
}

impl<S: Scheme> Joins for Erased<S> {
    fn join<'a>(
        &'a self,
        twig: &'a Twig,
        content: &Content,
        algorithm: binary::Algorithm,
    ) -> Result<Box<dyn ReadyJoin + 'a>, Unsupported> {
        Ok(Box::new(Join::new(&self.0, twig, content, algorithm)?))
    }

    fn twig_join<'a>(
        &'a self,
        twig: &'a Twig,
        content: &Content,
        algorithm: twig::Algorithm,
    ) -> Result<Box<dyn ReadyTwigJoin + 'a>, Unsupported> {
        Ok(Box::new(TwigJoin::new(&self.0, twig, content, algorithm)?))
    }

    fn probe<'a>(&'a self, batch: &'a Batch, names: &Names) -> Box<dyn ReadyProbe + 'a> {
        Box::new(Probe::new(&self.0, batch, names))
    }
}

impl<S: Scheme> ReadyJoin for Join<'_, S> {
    fn run(&self, counting: Counting<'_>) -> Pairs {
        match counting {
            Counting::Off => Join::run(self, Off),
            Counting::Into(counter) => {
                counted(self.scheme(), |it| it.join(self, Keys::Counted, counter))
            }
        }
    }

    fn find(&self, counting: Counting<'_>) -> Box<dyn Fn() -> Pairs + '_> {
        let Counting::Into(counter) = counting else {
            let found = Join::find(self, Off);
            return Box::new(move || found.pairs(Off));
        };
        let pairs = counted(self.scheme(), |it| it.join(self, Keys::Free, counter));
        Box::new(move || pairs)
    }
}

impl<S: Scheme> ReadyTwigJoin for TwigJoin<'_, S> {
    fn run(&self, counting: Counting<'_>) -> Result<Matches, Unsupported> {
        match counting {
            Counting::Off => TwigJoin::run(self, Off),
            Counting::Into(counter) => {
                counted(self.scheme(), |it| it.twig_join(self, Keys::Counted, counter))
            }
        }
    }

    fn find(&self, counting: Counting<'_>) -> Result<Box<dyn Fn() -> Matches + '_>, Unsupported> {
        let Counting::Into(counter) = counting else {
            let found = TwigJoin::find(self, Off)?;
            return Ok(Box::new(move || found.matches(Off)));
        };
        let matches = counted(self.scheme(), |it| it.twig_join(self, Keys::Free, counter))?;
        Ok(Box::new(move || matches))
    }

    fn census(&self) -> Result<Census, Unsupported> {
        counted(self.scheme(), |it| it.census(self))
    }

    fn nodes_read(&self) -> Result<Option<u64>, Unsupported> {
        counted(self.scheme(), |it| it.nodes_read(self))
    }
}

impl<S: Scheme> ReadyProbe for Probe<'_, S> {
    fn run(&self, counting: Counting<'_>) -> Result<Box<dyn Fn() -> Digest + '_>, Unsupported> {
        let Counting::Into(counter) = counting else {
            let answers = Probe::run(self, Off)?;
            return Ok(Box::new(move || self.digest(&answers)));
        };
        let digest = counted(self.scheme(), |it| it.probe(self, counter))?;
        Ok(Box::new(move || digest))
    }
}
