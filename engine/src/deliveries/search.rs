//! What a search stands for that no row holds: an org that was linked later, an email, or a delivery's own id.

use std::collections::BTreeSet;

use billing::access::Lookup;
use store::{
    deliveries::{Related, row},
    ledger::links,
};

use super::Deliveries;
use crate::Result;

impl Deliveries {
    pub(super) async fn related(&self, searches: &[String]) -> Result<Related> {
        let (mut ids, mut seqs) = (BTreeSet::new(), Vec::new());
        for text in searches {
            ids.extend(links::of_org(&self.db, text).await?);
            if let Some(email) = Lookup::new("email", text).filter(|_| text.contains('@')) {
                let found = self.loader.load(&email).await?;
                let naming = found.facts.iter().filter(|fact| email.is_named_by(fact));
                ids.extend(naming.map(|fact| fact.subscription_id().unwrap_or(fact.subject()).to_owned()));
            }
            match row::by_id(&self.db, text).await {
                Err(store::Error::NotFound(_)) => {}
                found => seqs.push(found?.seq),
            }
        }
        Ok(Related { ids: ids.into_iter().collect(), seqs })
    }
}
