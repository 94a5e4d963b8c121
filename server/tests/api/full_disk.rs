//! SQLite with little room.
#![cfg(target_os = "linux")]

use std::{fs, path::PathBuf};

use crate::{faults::*, harness::*};

fn on_sqlite() -> Paidup {
    let mut paidup = Paidup::stopped();
    paidup.set(&[("DATABASE_URL", &sqlite_url(&paidup.file("small-disk.db")))]);
    paidup
}

/// It stands in for a quota.
fn limit_files_to(paidup: &Paidup, bytes: &str) {
    run(clean_command("prlimit").args(["--pid", &paidup.process().id(), &format!("--fsize={bytes}:")])).succeeds();
}

#[test]
fn a_full_disk_is_a_503_until_there_is_room_again() {
    let mut paidup = on_sqlite();
    paidup.restart();
    let mut acknowledged = acknowledged_around(&paidup, "load", || limit_files_to(&paidup, "4096"));
    let refused = paidup.deliver(&active("refused"));
    refused.refusal(503);
    assert_ne!(refused.header("retry-after"), "");
    paidup.get("/readyz").refusal(503);

    limit_files_to(&paidup, "unlimited");
    wait_until("a 200", || paidup.deliver(&active("refused")).status == 200);
    acknowledged.push("refused".to_owned());
    assert_none_lost(&paidup, &acknowledged);
}

#[test]
fn a_write_ahead_log_that_reaches_a_quota_is_emptied_and_the_retry_is_stored() {
    let mut paidup = on_sqlite();
    paidup.restart();
    limit_files_to(&paidup, "3000000");
    let buyers: Vec<_> = (0..200).map(|number| format!("n{number}")).collect();
    for buyer in &buyers {
        wait_until("a 200", || paidup.deliver(&active(buyer)).status == 200);
    }
    assert_none_lost(&paidup, &buyers);
}

/// Serves from a file system of 12 MiB that only that process has. Gives the way to it from outside.
fn serve_on_a_small_disk(paidup: &mut Paidup) -> Option<PathBuf> {
    const MOUNTED: [&str; 4] = ["unshare", "--map-root-user", "--mount", "sh"];
    let disk = paidup.file("disk");
    fs::create_dir(&disk).unwrap();
    let wrapper = [&MOUNTED[..], &["-c", r#"mount -t tmpfs -o size=12m disk disk && exec "$0" "$@""#]].concat();
    if run(clean_command(wrapper[0]).args(&wrapper[1..]).arg("true").current_dir(paidup.file(""))).code != Some(0) {
        return None;
    }
    paidup.set(&[("DATABASE_URL", &sqlite_url(&disk.join("paidup.db")))]);
    paidup.launch_under(&wrapper, &["serve"]);
    paidup.wait_until_listening();
    Some(format!("/proc/{}/root{}", paidup.process().id(), disk.display()).into())
}

#[test]
fn a_small_disk_takes_deliveries_until_it_is_really_full_and_again_once_there_is_room() {
    let mut paidup = Paidup::stopped();
    let Some(disk) = serve_on_a_small_disk(&mut paidup) else {
        return skip("this system lets no user mount a file system");
    };
    let mut buyers: Vec<_> = (0..300).map(|number| format!("n{number}")).collect();
    buyers.iter().for_each(|buyer| paidup.accept(&[active(buyer)]));

    fs::write(disk.join("filler"), vec![1; 12 << 20]).unwrap_err();
    let refused = wait_for("a 503", || {
        let buyer = format!("n{}", buyers.len());
        let status = paidup.deliver(&active(&buyer)).status;
        buyers.push(buyer.clone());
        (status == 503).then_some(buyer)
    });
    fs::remove_file(disk.join("filler")).unwrap();
    paidup.accept(&[active(&refused)]);
    for buyer in &buyers {
        assert_eq!(paidup.reasons(buyer), ["active"], "{buyer}");
    }
}
