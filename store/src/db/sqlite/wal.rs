//! Keeps SQLite's write-ahead log from filling the disk.
//!
//! A checkpoint needs room for the database to grow while the log still exists. A log that has taken the last of the
//! disk can therefore never be emptied.

use std::{fs, path::Path};

/// More than the largest transaction writes. One that fails for lack of room leaves the log's file as large as it got.
const RESERVE_BYTES: u64 = 32 << 20;

/// Whether the log must be emptied before anything is added to it.
pub(super) fn lacks_room(database: &Path) -> bool {
    let mut log = database.as_os_str().to_owned();
    log.push("-wal");
    match (fs::metadata(log), rustix::fs::statvfs(database)) {
        (Ok(log), Ok(disk)) => is_too_large(log.len(), disk.f_bavail.saturating_mul(disk.f_frsize)),
        _ => false,
    }
}

fn is_too_large(log_bytes: u64, free_bytes: u64) -> bool {
    log_bytes > 0 && log_bytes.saturating_add(RESERVE_BYTES) > free_bytes
}

#[test]
fn the_log_never_grows_past_the_room_that_its_checkpoint_needs() {
    const MIB: u64 = 1 << 20;
    let largest_log = |room: u64| (0..room).find(|log| is_too_large(log * MIB, (room - log) * MIB));
    assert_eq!([8, 32, 60, 100, 1000].map(largest_log), [1, 1, 15, 35, 485].map(Some));
}
