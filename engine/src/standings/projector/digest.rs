use std::collections::BTreeSet;

use billing::access::Access;
use store::ledger::hashes;

/// Of what an app acts on. A renewal changes the deciding event and the period, and is no change of access.
pub(super) fn digest(access: &Access) -> i64 {
    let watched = access
        .entitlements
        .iter()
        .map(|it| (it.holding_id(), &it.app_key, it.reason, it.until, &it.org_id, &it.items, &it.plans));
    let watched: BTreeSet<_> = watched.collect();
    hashes::hash("access", &serde_json::to_string(&(watched, &access.apps)).unwrap_or_default())
}
