//! What `access.changed` says.

use billing::access::{Access, Entitlement, Lookup};
use serde::Serialize;

use crate::{Error, Result};

/// A chat is also given what the account had `before`, to say what has happened.
pub(super) fn data(account: &Lookup, version: i64, access: &Access, before: Option<&[Entitlement]>) -> Result<String> {
    #[derive(Serialize)]
    struct Data<'a> {
        account: &'a Lookup,
        version: i64,
        #[serde(flatten)]
        access: &'a Access,
        #[serde(skip_serializing_if = "Option::is_none")]
        before: Option<&'a [Entitlement]>,
    }
    Ok(store::ascii_json(serde_json::to_string(&Data { account, version, access, before }).map_err(Error::internal)?))
}
