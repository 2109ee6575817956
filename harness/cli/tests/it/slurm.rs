//! `scripts/slurm`, with an `sbatch` that runs each job at once.
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use crate::run::short_run;
use crate::sandbox::Sandbox;

/// It fails if a job does.
const SBATCH: &str = r#"#!/usr/bin/env bash
set -e
tasks=1
while [[ $1 == --* ]]; do
    case $1 in --array=1-*) tasks=${1#--array=1-} ;; esac
    shift
done
for ((task = 1; task <= tasks; task++)); do SLURM_ARRAY_TASK_ID=$task bash "$@" >&2; done
echo 1
"#;

fn submit(sandbox: &Sandbox) -> Output {
    sandbox.write("bin/sbatch", SBATCH);
    fs::set_permissions(sandbox.path("bin/sbatch"), Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/slurm/submit"))
        .args(["2", "out"])
        .args(short_run(sandbox).split_whitespace().skip(1))
        .env("PATH", path)
        .env("LABELMARK", crate::program().get_program())
        .current_dir(sandbox.path(""))
        .output()
        .unwrap()
}

#[test]
fn a_second_submission_merges_again() {
    let sandbox = Sandbox::new();
    let merged = || {
        let Output { status, stderr, .. } = submit(&sandbox);
        assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
        assert_eq!(sandbox.results("out").rows.len(), 2);
    };
    merged();
    fs::remove_dir_all(sandbox.path("out/shards/2")).unwrap();
    merged();
}

#[test]
fn the_results_of_another_run_stop_a_submission() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} --out out", short_run(&sandbox)));
    let Output { status, stderr, .. } = submit(&sandbox);
    assert_eq!(status.code(), Some(1));
    assert!(String::from_utf8_lossy(&stderr).contains("choose another folder"));
    assert!(!sandbox.path("out/shards").exists());
}
