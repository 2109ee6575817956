//! The memory of this process. Only Linux enforces the limit and reports the peak.

use std::fs;
use std::path::Path;

/// Room above the limit for expected answers, buffers and the allocator's own slack.
#[cfg(target_os = "linux")]
const HEADROOM: u64 = 64 << 20;

/// A field in kB of a file such as `/proc/self/status`, in bytes.
pub(crate) fn kilobytes_field(path: &str, field: &str) -> Option<u64> {
    let text = fs::read_to_string(path).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(field)?.strip_prefix(':'))?;
    Some(value.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

/// The most resident memory since [`reset_peak`].
pub(crate) fn peak() -> Option<u64> {
    kilobytes_field("/proc/self/status", "VmHWM")
}

/// The memory that new processes can take: what the system has free, within the limits of this
/// process's control groups, which is how containers and cluster jobs are bounded.
pub(crate) fn available() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let limits = groups.lines().flat_map(|line| {
        let (root, file, group) = match line.split_once(":memory:") {
            Some((_, group)) => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            None => ("/sys/fs/cgroup", "memory.max", line.strip_prefix("0::").unwrap_or_default()),
        };
        Path::new(group).ancestors().filter_map(move |group| {
            fs::read_to_string(format!("{root}{}/{file}", group.display()))
                .ok()?
                .trim()
                .parse()
                .ok()
        })
    });
    limits.chain(kilobytes_field("/proc/meminfo", "MemAvailable")).min()
}

/// Where this is refused, the peak is that of the whole process so far.
pub(crate) fn reset_peak() {
    let _ = fs::write("/proc/self/clear_refs", "5");
}

/// Makes allocation fail once the process holds `bytes` more than it does now.
pub(crate) fn limit_growth(bytes: u64) {
    #[cfg(target_os = "linux")]
    if let Some(held) = kilobytes_field("/proc/self/status", "VmData") {
        set_data_limit(Some(held.saturating_add(bytes).saturating_add(HEADROOM)));
    }
    #[cfg(not(target_os = "linux"))]
    let _ = bytes;
}

pub(crate) fn lift_limit() {
    #[cfg(target_os = "linux")]
    set_data_limit(None);
}

#[cfg(target_os = "linux")]
fn set_data_limit(bytes: Option<u64>) {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    let maximum = getrlimit(Resource::Data).maximum;
    let current = bytes.into_iter().chain(maximum).min();
    // A soft limit within the hard one is always granted.
    let _ = setrlimit(Resource::Data, Rlimit { current, maximum });
}
