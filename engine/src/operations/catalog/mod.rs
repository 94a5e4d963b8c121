//! What the operator says: apps and their prices, orgs and their admins, and owners named by hand.

mod apps;
mod impact;
mod links;
mod orgs;
