//! What the operator says: apps and their prices, and orgs and their admins.

pub(crate) mod apps;
pub(crate) mod orgs;
