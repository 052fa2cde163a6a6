//! What Linux says of memory in its files. Other systems lack them, and page to disk when memory runs out.

use std::fs::read_to_string;
use std::path::Path;

/// The names that one version of control groups has for the same things.
struct ControlGroups {
    /// The controller's name in `/proc/self/cgroup`, which is also its folder.
    controller: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The entries of `memory.stat` for cached files. They count as used, but make way when memory is short.
    caches: [&'static str; 2],
}

const VERSIONS: [ControlGroups; 2] = [
    ControlGroups {
        controller: "memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        caches: ["total_active_file", "total_inactive_file"],
    },
    ControlGroups {
        controller: "",
        limit: "memory.max",
        usage: "memory.current",
        caches: ["active_file", "inactive_file"],
    },
];

/// The number after `key`, in a text with one key on each line.
fn entry(text: &str, key: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(key)?.split_whitespace().next()?.parse().ok())
}

impl ControlGroups {
    /// The bytes that are left in the group at `folder`, if it has a limit.
    fn unused_in(&self, folder: &Path) -> Option<f64> {
        let read = |name: &str| read_to_string(folder.join(name)).ok();
        let (limit, usage) = (entry(&read(self.limit)?, "")?, entry(&read(self.usage)?, "")?);
        let statistics = read("memory.stat").unwrap_or_default();
        let cached: f64 = self.caches.iter().filter_map(|key| entry(&statistics, key)).sum();
        Some((limit - usage + cached).max(0.0))
    }

    /// The least that is left in this program's group and in those above it. A container may see only the top one.
    fn unused(&self, root: &Path, memberships: &str) -> Option<f64> {
        let own = memberships.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
            controllers.split(',').any(|controller| controller == self.controller).then_some(path)
        })?;
        let top = root.join("sys/fs/cgroup").join(self.controller);
        Path::new(own).ancestors().filter_map(|group| self.unused_in(&top.join(group))).reduce(f64::min)
    }
}

/// The bytes that the machine, and any container or batch job, have left. `root` is that of the file system.
pub(super) fn unused_memory(root: &Path) -> Option<f64> {
    let [machine, memberships] =
        ["proc/meminfo", "proc/self/cgroup"].map(|path| read_to_string(root.join(path)).unwrap_or_default());
    let swap = entry(&machine, "SwapFree:").unwrap_or(0.0);
    let of_machine = entry(&machine, "MemAvailable:").map(|available| 1024.0 * (available + swap));
    VERSIONS.iter().filter_map(|version| version.unused(root, &memberships)).chain(of_machine).reduce(f64::min)
}

/// The bytes that `ulimit -v` and `ulimit -d` still allow, if either is set.
pub(super) fn unused_address_space(root: &Path) -> Option<f64> {
    let read = |path: &str| read_to_string(root.join(path)).ok();
    let (limits, status) = (read("proc/self/limits")?, read("proc/self/status")?);
    let unused = |(limit, usage)| Some((entry(&limits, limit)? - 1024.0 * entry(&status, usage)?).max(0.0));
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(unused).reduce(f64::min)
}

/// The bytes that this program holds, if the system tells.
pub fn own_memory() -> Option<f64> {
    Some(1024.0 * entry(&read_to_string("/proc/self/status").ok()?, "RssAnon:")?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn unused_with(files: &[(&str, &str)]) -> Option<f64> {
        unused_memory(root_with(files).path())
    }

    fn root_with(files: &[(&str, &str)]) -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        root
    }

    #[test]
    fn the_tighter_of_two_ulimits_counts() {
        let unused = |data: &str, all: &str| {
            let limits =
                format!("Max data size  {data}  unlimited  bytes\nMax address space  {all}  unlimited  bytes\n");
            let status = "VmPeak:\t 9 kB\nVmSize:\t 4 kB\nVmData:\t 1 kB\n";
            unused_address_space(root_with(&[("proc/self/limits", &limits), ("proc/self/status", status)]).path())
        };
        assert_eq!(unused("unlimited", "unlimited"), None);
        assert_eq!(unused("unlimited", "5096"), Some(1000.0));
        assert_eq!(unused("1524", "5096"), Some(500.0));
    }

    const MACHINE: (&str, &str) = ("proc/meminfo", "MemTotal: 90 kB\nMemAvailable:   7 kB\nSwapFree:  3 kB\n");

    #[test]
    fn without_a_container_the_machine_is_the_limit() {
        assert_eq!(unused_with(&[]), None);
        assert_eq!(unused_with(&[MACHINE, ("proc/self/cgroup", "0::/\n")]), Some(10_240.0));
    }

    #[test]
    fn the_tightest_group_above_counts_and_cached_files_are_free() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "0::/jobs/7\n"),
            ("sys/fs/cgroup/jobs/7/memory.max", "max\n"),
            ("sys/fs/cgroup/jobs/7/memory.current", "100\n"),
            ("sys/fs/cgroup/jobs/memory.max", "1000\n"),
            ("sys/fs/cgroup/jobs/memory.current", "900\n"),
            ("sys/fs/cgroup/jobs/memory.stat", "anon 600\ninactive_file 200\nactive_file 50\n"),
        ];
        assert_eq!(unused_with(&files), Some(350.0));
    }

    #[test]
    fn an_older_container_sees_its_group_at_the_top() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "5:cpu:/other\n4:hugetlb,memory:/docker/ab12\n0::/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "5000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
        ];
        assert_eq!(unused_with(&files), Some(4000.0));
    }
}
