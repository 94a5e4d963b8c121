//! What `access.changed` says.

use billing::access::{Access, Lookup};
use serde::Serialize;

use crate::{Error, Result};

pub(super) fn data(account: &Lookup, version: i64, access: &Access) -> Result<String> {
    #[derive(Serialize)]
    struct Data<'a> {
        account: &'a Lookup,
        version: i64,
        #[serde(flatten)]
        access: &'a Access,
    }
    Ok(store::ascii_json(serde_json::to_string(&Data { account, version, access }).map_err(Error::internal)?))
}
