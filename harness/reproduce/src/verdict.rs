//! What a run can say of a claim.

use std::fmt;

use labelmark_report::table::{Cell, Tone};

/// What the measurements say of a claim, and whose doing that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conclusion {
    /// The check passed, beyond the noise.
    Holds,
    /// The check failed, beyond the noise.
    DoesNotHold,
    /// The check failed because labelmark departs from the paper.
    DiffersByOurChoice,
    /// The measured interval reaches both sides of the bound, or the machine was busy.
    Undecided,
    /// The run lacks the data, the sizes, the peer or a right answer that the check needs.
    NotRun,
    /// No run of labelmark can tell.
    OutOfReach,
}

impl Conclusion {
    pub(crate) const ALL: [Self; 6] = [
        Self::Holds,
        Self::DoesNotHold,
        Self::DiffersByOurChoice,
        Self::Undecided,
        Self::NotRun,
        Self::OutOfReach,
    ];

    /// How the check came out, without the reason.
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Holds => Verdict::Holds,
            Self::DoesNotHold | Self::DiffersByOurChoice => Verdict::DoesNotHold,
            Self::Undecided | Self::NotRun | Self::OutOfReach => Verdict::Untested,
        }
    }

    /// Explains every conclusion, for the note under a table.
    pub(crate) fn legend() -> String {
        let meaning = |conclusion| match conclusion {
            Self::Holds => "the whole measured interval passes the claim's check",
            Self::DoesNotHold => "none of it does",
            Self::DiffersByOurChoice => "none of it does, because labelmark departs from the paper",
            Self::Undecided => "the difference is within the noise, or the machine was busy",
            Self::NotRun => "this run lacks the data, the sizes or an engine",
            Self::OutOfReach => "labelmark cannot measure it",
        };
        Self::ALL.map(|conclusion| format!("\"{conclusion}\": {}.", meaning(conclusion))).join(" ")
    }

    pub(crate) fn cell(self) -> Cell {
        Cell::from(self.to_string()).tone(match self {
            Self::Holds => Tone::Good,
            Self::DoesNotHold => Tone::Bad,
            Self::DiffersByOurChoice => Tone::Caution,
            Self::Undecided | Self::NotRun | Self::OutOfReach => Tone::Muted,
        })
    }
}

impl fmt::Display for Conclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::DoesNotHold => "does not hold",
            Self::DiffersByOurChoice => "differs by our choice",
            Self::Undecided => "undecided",
            Self::NotRun => "not run",
            Self::OutOfReach => "out of reach",
        })
    }
}

/// How a claim's check came out. A [`Conclusion`] also says why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The check passed, beyond the noise.
    Holds,
    /// The check failed, beyond the noise.
    DoesNotHold,
    /// This run cannot tell.
    Untested,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::DoesNotHold => "does not hold here",
            Self::Untested => "cannot be tested here",
        })
    }
}
