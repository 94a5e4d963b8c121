//! How far the projector has got. Every node shares it. It is stored as JSON, so its keys must not change.

use std::collections::{BTreeMap, HashSet};

use billing::{
    MINUTE, SECOND, Time,
    access::{Policy, RULES_VERSION},
    catalog::App,
    plan::Plan,
};
use serde::{Deserialize, Serialize};
use serde_json::json;
use store::{Db, IdHash, On, changes::ChangeKind, channels::Listeners, ledger::hashes, state};

use crate::{Error, Result, loader::Loader, now, processing::reparse};

pub(super) const CHECKPOINT: &str = "projector";
/// The apps that the last whole sweep was made with.
const SWEPT_APPS: &str = "projector_apps";

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Checkpoint {
    /// Rises with each commit.
    #[serde(rename = "round")]
    pub commits: i64,
    /// The one that made the last.
    pub node: String,
    /// The log numbers up to which changes are projected.
    #[serde(rename = "news")]
    pub live: i64,
    /// History and imports.
    #[serde(rename = "history")]
    pub bulk: i64,
    /// Hashes of what every answer depends on: in the database, and in that node's settings.
    pub inputs: i64,
    pub settings: i64,
    pub sweep: Option<Sweep>,
    /// The subjects that could not be worked out.
    #[serde(default)]
    passed_over: BTreeMap<IdHash, Retry>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Retry {
    at: Time,
    wait: i64,
}

/// A way through every account.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Sweep {
    pub subjects_after: IdHash,
    pub standings_after: IdHash,
    /// An account without a standing may have had the same answer for years.
    pub is_first: bool,
    /// Format 1 was telling a channel of access, so there is a record of what it last announced.
    pub follows_format_1: bool,
}

impl Checkpoint {
    /// The name of each, its kinds of change, and how far it is projected.
    pub fn queues(&self) -> [(&'static str, &'static [ChangeKind], i64); 2] {
        [("live", &[ChangeKind::Live], self.live), ("bulk", &ChangeKind::BULK, self.bulk)]
    }

    /// Says whether it did.
    pub fn start_sweep_if_changed(&mut self, inputs: i64, settings: i64) -> bool {
        let has_changed = (inputs, settings) != (self.inputs, self.settings);
        if has_changed {
            let (is_first, follows_format_1) =
                self.sweep.map_or((false, false), |it| (it.is_first, it.follows_format_1));
            self.sweep =
                Some(Sweep { subjects_after: IdHash::MIN, standings_after: IdHash::MIN, is_first, follows_format_1 });
            (self.inputs, self.settings) = (inputs, settings);
        }
        has_changed
    }

    /// Gives how long until it is tried again: not long at first, as the fault may have been a passing one.
    pub fn retry_later(&mut self, subject: IdHash) -> i64 {
        // This is written with every commit. Those beyond it wait for the next sweep.
        const LIMIT: usize = 500;
        let last = self.passed_over.remove(&subject);
        let wait = last.map_or(2 * SECOND, |last| (2 * last.wait).min(5 * MINUTE));
        if self.passed_over.len() < LIMIT {
            self.passed_over.insert(subject, Retry { at: now() + wait, wait });
        }
        wait
    }

    pub fn due_again(&self) -> impl Iterator<Item = IdHash> {
        let now = now();
        self.passed_over.iter().filter(move |(_, retry)| retry.at <= now).map(|(subject, _)| *subject)
    }

    pub fn note_computed(&mut self, subjects: &HashSet<IdHash>) {
        self.passed_over.retain(|subject, _| !subjects.contains(subject));
    }
}

/// As it is stored, and read.
pub(super) async fn load(loader: &Loader, apps: &[App]) -> Result<(Option<String>, Checkpoint)> {
    let stored = state::get(&loader.db, CHECKPOINT).await?;
    if let Some(text) = &stored {
        // Starting afresh would take every account for history, and tell no app of what has changed.
        let checkpoint = serde_json::from_str(text).map_err(|error| {
            Error::Conflict(format!("The projector's checkpoint can't be read ({error}). Run `paidup rebuild`."))
        })?;
        return Ok((stored, checkpoint));
    }
    set_swept_apps(&loader.db, apps).await?;
    let follows_format_1 = Listeners::load(&loader.db).await?.watch_access();
    let sweep = Sweep { subjects_after: IdHash::MIN, standings_after: IdHash::MIN, is_first: true, follows_format_1 };
    Ok((stored, Checkpoint { sweep: Some(sweep), ..Checkpoint::default() }))
}

/// Replaces one that can't be read. Every account is then worked out again, and each difference is announced.
pub(crate) async fn repair_checkpoint(db: &Db) -> Result<()> {
    let mut tx = db.lock().await?;
    let stored = state::get(&mut tx, CHECKPOINT).await?;
    if stored.is_some_and(|stored| serde_json::from_str::<Checkpoint>(&stored).is_err()) {
        state::set(&mut tx, CHECKPOINT, &json!(Checkpoint::default()).to_string()).await?;
    }
    Ok(tx.commit().await?)
}

/// A field that format 2 lacks is left out until it is used, or a node of that format would see a changed catalog.
fn with_plans(apps: &[App]) -> String {
    let text = json!(apps.iter().map(|app| (app, &app.plans)).collect::<Vec<_>>()).to_string();
    store::ascii_json(text.replace(r#","retired_price_ids":[]"#, ""))
}

pub(super) async fn inputs(loader: &Loader, apps: &[App]) -> Result<i64> {
    let rebuilt_at = state::get(&loader.db, reparse::FINISHED_AT).await?.unwrap_or_default();
    // The 0 keeps it equal to that of a node of format 2, which would otherwise see work to do.
    Ok(hashes::hash(&format!("{rebuilt_at} 0"), &with_plans(apps)))
}

/// What every standing depends on outside the database.
pub(super) fn settings(loader: &Loader) -> i64 {
    let Policy { grace, invoice_grace, refund_revokes, test_traffic_counts } = loader.config.policy;
    let policy =
        format!("{RULES_VERSION} {grace} {} {refund_revokes} {test_traffic_counts}", invoice_grace.unwrap_or(-1));
    hashes::hash(&policy, &loader.config.parser_settings())
}

pub(super) async fn set_swept_apps(on: impl Into<On<'_>>, apps: &[App]) -> Result<()> {
    Ok(state::set(on, SWEPT_APPS, &with_plans(apps)).await?)
}

pub(super) async fn swept_apps(db: &Db) -> Result<Vec<App>> {
    let stored = state::get(db, SWEPT_APPS).await?.unwrap_or_default();
    let apps: Vec<(App, Vec<Plan>)> = serde_json::from_str(&stored).unwrap_or_default();
    Ok(apps.into_iter().map(|(app, plans)| App { plans, ..app }).collect())
}
