//! Runs that meet faulty schemes, signals and a full disk.
//!
//! These need a program with a faulty scheme, whose workers are copies of it. So this binary has
//! its own `main`, and is that program when [`AS_PROGRAM`] is set.

mod faults;
mod faulty;
#[cfg(unix)]
mod interruptions;
#[path = "../it/sandbox.rs"]
mod sandbox;
#[cfg(unix)]
mod turns;

use std::env;
use std::process::{Command, ExitCode};

use labelmark::api::allocation::CountingAllocator;
use labelmark::{Catalog, Harness};
use libtest_mimic::{Arguments, Trial};

const AS_PROGRAM: &str = "LABELMARK_TEST_PROGRAM";

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// A test with its name.
type Test = (&'static str, fn());

/// Lists test functions.
#[macro_export]
macro_rules! tests {
    ($($(#[$condition:meta])* $test:ident,)*) => {
        pub const TESTS: &[$crate::Test] = &[$($(#[$condition])* (stringify!($test), $test)),*];
    };
}

fn main() -> ExitCode {
    if env::var_os(AS_PROGRAM).is_some() {
        return labelmark::main_with(Harness::new(Catalog::default().with::<faulty::Faulty>()));
    }
    let tests = faults::TESTS.iter();
    #[cfg(unix)]
    let tests = tests.chain(interruptions::TESTS).chain(turns::TESTS);
    let trial = |&(name, test): &Test| {
        Trial::test(name, move || {
            test();
            Ok(())
        })
    };
    libtest_mimic::run(&Arguments::from_args(), tests.map(trial).collect()).exit_code()
}

fn program() -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.env(AS_PROGRAM, "1");
    command
}

/// A folder with `suite.toml`, whose second query of three springs a faulty scheme's trap.
fn sandbox() -> sandbox::Sandbox {
    let sandbox = sandbox::Sandbox::new();
    sandbox.write("trap.xml", "<r><a/><trap><b/></trap></r>");
    sandbox.write("q.tsv", "before\t//a\ntrap\t//trap\nafter\t//b");
    let suite = "data = 'trap.xml'\nworkloads = ['build', 'queries']\nsamples = 4\nrounds = 2\n\
                 queries.file = 'q.tsv'";
    sandbox.write("suite.toml", suite);
    sandbox
}
