//! What results record of the machine, the program and the schemes.

use std::process::Command;
use std::time::SystemTime;
use std::{env, fs, thread};

use labelmark_dispatch::Choice;
use labelmark_results::{Build, Contender, ContenderKind, Environment, Shard, Support};

use crate::hash::hash_stream;
use crate::worker::{executable, memory};

/// Tells two builds apart where version and commit cannot, as after an edit.
pub(crate) fn executable_hash() -> Option<String> {
    executable().and_then(fs::File::open).and_then(hash_stream).ok()
}

pub(crate) fn environment(build: Build, shard: Option<Shard>) -> Environment {
    let mut environment = Environment::default();
    environment.shard = shard;
    environment.build = build;
    environment.cpu = field("/proc/cpuinfo", "model name", ':')
        .or_else(|| output("sysctl", &["-n", "machdep.cpu.brand_string"]))
        .or_else(|| env::var("PROCESSOR_IDENTIFIER").ok())
        .unwrap_or_else(|| env::consts::ARCH.into());
    environment.cores = thread::available_parallelism().map_or(1, |cores| cores.get() as u32);
    environment.memory_bytes = memory::kilobytes_field("/proc/meminfo", "MemTotal")
        .or_else(|| output("sysctl", &["-n", "hw.memsize"])?.parse().ok())
        .unwrap_or(0);
    let kernel = output("uname", &["-sr"]).unwrap_or_else(|| env::consts::OS.into());
    environment.os = match field("/etc/os-release", "PRETTY_NAME", '=') {
        Some(distribution) => format!("{distribution}, {kernel}"),
        None => kernel,
    };
    let arguments = env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned());
    environment.command = [program_name()].into_iter().chain(arguments).collect();
    environment.started = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
    environment
}

/// Without its folder, which means nothing on another machine.
fn program_name() -> String {
    let path = std::path::PathBuf::from(env::args_os().next().unwrap_or_default());
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// The value in the first line of the form `key<separator>value`.
fn field(path: &str, key: &str, separator: char) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let mut pairs = text.lines().filter_map(|line| line.split_once(separator));
    let (_, value) = pairs.find(|(name, _)| name.trim() == key)?;
    Some(value.trim().trim_matches('"').to_owned())
}

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

pub(crate) fn contender(choice: &Choice) -> Contender {
    let description = choice.description();
    let mut contender = Contender::new(choice.name(), ContenderKind::Scheme);
    contender.summary = description.summary.into();
    contender.citation = description.citation.into();
    contender.parameters = choice.params().iter().map(|(k, v)| (k.into(), v.into())).collect();
    let stated = |(operation, support): (labelmark_trait::Operation, _)| {
        let support = match support {
            labelmark_trait::Support::Labels => Support::Labels,
            labelmark_trait::Support::Index => Support::Index,
            labelmark_trait::Support::Fallback => Support::Fallback,
            labelmark_trait::Support::Unsupported => Support::Unsupported,
        };
        (operation.to_string(), support)
    };
    contender.capabilities =
        description.capabilities_under(choice.params()).iter().map(stated).collect();
    contender
}
