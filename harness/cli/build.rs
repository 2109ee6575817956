//! Hands the commit, compiler and flags to the program, which records them with its results.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

fn main() {
    let variable = |name| env::var(name).unwrap_or_default();
    let flags = format!(
        "--target {} -C opt-level={} {}",
        variable("TARGET"),
        variable("OPT_LEVEL"),
        variable("CARGO_ENCODED_RUSTFLAGS").replace('\x1f', " ")
    );
    let commit = packaged_commit().or_else(checked_out_commit);
    let compiler = output(&variable("RUSTC"), &["--version"]);
    println!("cargo::rustc-env=LABELMARK_COMMIT={}", commit.unwrap_or_default());
    println!("cargo::rustc-env=LABELMARK_COMPILER={}", compiler.unwrap_or_default());
    println!("cargo::rustc-env=LABELMARK_PROFILE={}", variable("PROFILE"));
    println!("cargo::rustc-env=LABELMARK_FLAGS={}", flags.trim_end());
    watch("build.rs");
}

/// `cargo package` leaves the commit in a file.
fn packaged_commit() -> Option<String> {
    let info = fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let commit = info.split('"').skip_while(|&word| word != "sha1").nth(2)?;
    Some(format!("{commit}{}", if info.contains("\"dirty\": true") { "-dirty" } else { "" }))
}

fn checked_out_commit() -> Option<String> {
    let git = |arguments: &[&str]| output("git", &[&["--no-optional-locks"], arguments].concat());
    // Sources unpacked inside some other repository must not take its commit.
    git(&["ls-files", "--error-unmatch", "build.rs"])?;
    for file in ["HEAD", "logs/HEAD"] {
        watch(&git(&["rev-parse", "--git-path", file])?);
    }
    let sources = [
        "../../Cargo.toml",
        "../../Cargo.lock",
        "../../compiled",
        "../../datasets",
        "../../schemes",
        "..",
    ];
    sources.into_iter().for_each(watch);
    let changes =
        git(&[&["status", "--porcelain", "--untracked-files=no"], &sources[..]].concat())?;
    Some(git(&["rev-parse", "HEAD"])? + if changes.is_empty() { "" } else { "-dirty" })
}

/// Watching a missing file would run this script on every build.
fn watch(path: &str) {
    if Path::new(path).exists() {
        println!("cargo::rerun-if-changed={path}");
    }
}

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
