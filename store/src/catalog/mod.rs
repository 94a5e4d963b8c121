//! What the operator says: apps and their prices, and orgs and their admins.

pub mod apps;
pub mod orgs;
