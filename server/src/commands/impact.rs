//! Prints what a command would do to access.

use wire::{AccountChange, AppChange, Impact};

use super::terminal::{plain, say};

pub fn print(impact: &Impact) {
    say!("Accounts that gain something: {}", impact.accounts_gaining);
    say!("Accounts that lose something: {}", impact.accounts_losing);
    if impact.would_end > 0 {
        say!("Active entitlements that end: {}", impact.would_end);
    }
    if !impact.free_plans.is_empty() {
        say!("  Everyone who has bought nothing");
        impact.free_plans.iter().for_each(print_change);
    }
    for AccountChange { account, name, email, is_unknown, apps, moves, findings } in &impact.changes {
        let others = name.iter().chain(email).map(String::as_str).filter(|it| *it != account.value());
        let others: Vec<_> = others.chain(is_unknown.then_some("new to Paidup")).collect();
        let others = if others.is_empty() { String::new() } else { format!(" ({})", others.join(", ")) };
        say!("  {} {}", account.field(), plain(&format!("{}{others}", account.value())));
        apps.iter().for_each(print_change);
        moves.iter().for_each(|sentence| say!("    {}", plain(sentence)));
        findings.iter().for_each(|sentence| say!("    Needs attention then: {}", plain(sentence)));
    }
    if let more @ 1.. = impact.accounts_changing - impact.changes.len() as i64 {
        say!("  and {more} more");
    }
}

fn print_change(AppChange { before, after, detail, is_loss, .. }: &AppChange) {
    let (kind, detail) = (if *is_loss { "Loss" } else { "Change" }, detail.as_deref().unwrap_or_default());
    say!("    {}", plain(format!("{kind}: {before} → {after}. {detail}").trim_end()));
}
