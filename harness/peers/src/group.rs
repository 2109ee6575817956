//! A peer with all the processes that it starts.

use std::process::{Child, Command};
use std::{fs, io};

/// A process group that ends when this is dropped, or when this process dies in any way.
///
/// Its leader is a shell that waits for the end of a pipe which only this process holds, and then
/// kills the group. Unlike a signal handler, that also works after `kill -9`.
pub(crate) struct Group {
    /// None where there are no process groups.
    leader: Option<Child>,
}

impl Group {
    /// A new group, which `command` will join.
    #[cfg(unix)]
    pub(crate) fn for_command(command: &mut Command) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let mut shell = Command::new(crate::adapters::SHELL);
        // The system hangs up on an orphaned group that has a stopped member.
        shell.args(["-c", "trap '' HUP INT TERM; read -r line; kill -s KILL 0"]).process_group(0);
        let leader =
            shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        command.process_group(leader.id() as i32);
        Ok(Self { leader: Some(leader) })
    }

    #[cfg(not(unix))]
    pub(crate) fn for_command(_: &mut Command) -> io::Result<Self> {
        Ok(Self { leader: None })
    }

    /// Kills every member.
    pub(crate) fn end(&mut self) {
        // Waiting closes the pipe first. It fails only if the leader is gone.
        let _ = self.leader.take().map(|mut leader| leader.wait());
    }

    /// The most resident memory since [`reset_peak`](Self::reset_peak), summed over the members.
    pub(crate) fn peak(&self) -> Option<u64> {
        let peak = |folder: std::path::PathBuf| {
            let status = fs::read_to_string(folder.join("status")).ok()?;
            let value = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
            Some(value.trim().strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
        };
        self.members().filter_map(peak).reduce(|sum, bytes| sum + bytes)
    }

    /// Where this is refused, the peak is that of the whole process so far.
    pub(crate) fn reset_peak(&self) {
        for folder in self.members() {
            let _ = fs::write(folder.join("clear_refs"), "5");
        }
    }

    /// The folders in `/proc` of all but the leader. Only Linux has any.
    fn members(&self) -> impl Iterator<Item = std::path::PathBuf> {
        let leader = self.leader.as_ref().map(Child::id);
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(move |entry| {
            let process: u32 = entry.file_name().to_str()?.parse().ok()?;
            let stat = fs::read_to_string(entry.path().join("stat")).ok()?;
            // After the name come the state, the parent and the group.
            let group: u32 = stat.rsplit_once(") ")?.1.split(' ').nth(2)?.parse().ok()?;
            (group == leader? && process != group).then(|| entry.path())
        })
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.end();
    }
}
