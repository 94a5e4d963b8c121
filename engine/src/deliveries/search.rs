//! What a search stands for that no row holds: an org that was linked or inherited, an email, or a delivery's own id.

use std::{collections::BTreeSet, sync::Arc};

use billing::access::Lookup;
use store::{
    deliveries::{Related, row},
    ledger::{LoadedFacts, hashes, links},
};

use super::Deliveries;
use crate::Result;

impl Deliveries {
    pub(super) async fn related(&self, searches: &[String]) -> Result<Related> {
        let (mut ids, mut seqs) = (BTreeSet::new(), Vec::new());
        for text in searches {
            ids.extend(links::of_org(&self.db, text).await?);
            ids.extend(self.heirs_of_org(text).await?);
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

    /// The orders that took the org from earlier ones. A search must not wait for a large account, so it has none.
    async fn heirs_of_org(&self, org_id: &str) -> Result<Vec<String>> {
        const MAX_ROWS: usize = 500;
        let mut found = LoadedFacts::at_most(MAX_ROWS, Arc::default());
        found.follow(&self.db, &self.config.providers, &[hashes::org(org_id)], None).await?;
        if found.is_cut_short() || found.facts.iter().all(|fact| fact.inherits_from().is_none()) {
            return Ok(Vec::new());
        }
        found.catalog.apps = self.loader.apps().await?;
        let access = self.loader.answer(&found, &Lookup::Org(org_id.to_owned()), self.loader.clock(None));
        Ok(access.entitlements.into_iter().filter_map(|it| Some(it.terms.inherited?.id)).collect())
    }
}
