//! Sending an org to the provider to manage what it pays for.

use billing::access::{Entitlement, Lookup};
use providers::Capability;
use wire::{Portal, PortalRequest};

use super::Subscriptions;
use crate::{
    Error, Result, alerts,
    auth::{Caller, Right},
};

impl Subscriptions {
    pub async fn portal(&self, by: &Caller, app: &str, request: PortalRequest) -> Result<Portal> {
        let (app, org_id) = self.app_and_org(by, Right::Access, app, request.org_id.as_deref()).await?;
        let (provider, api) = self.config.providers.api(Capability::Portal)?;
        // An org that pays for nothing but an add-on must be able to cancel it.
        let mut held = self.entitlements_to(&app, &org_id).await?;
        held.sort_by_key(|it| !it.will_be_billed());
        let customer_id = held.into_iter().find_map(|it| it.customer_id.filter(|_| it.provider == provider.id()));
        let customer_id = customer_id.ok_or_else(|| {
            Error::NotFound(format!("The org has bought nothing of this app from {}.", provider.profile.name))
        })?;
        // The portal shows, and can cancel, everything that the customer pays for.
        let mut others = self.loader.access(&Lookup::Customer(customer_id.clone()), None, None).await?.entitlements;
        others.retain(|it| it.org_id.as_ref() != Some(&org_id));
        if by.require(Right::Access).is_err() {
            let own = self.orgs_of(by).await?;
            // Anyone can type a stranger's email at checkout, and the provider files the purchase under that stranger.
            let is_theirs = |it: &Entitlement| {
                it.org_id.as_ref().map_or(it.email.as_deref() == by.email(), |org| own.contains(org))
            };
            if !others.iter().all(is_theirs) {
                return Err(Error::Forbidden("This customer also pays for something that isn't yours."));
            }
        }
        let url =
            alerts::if_key_refused(&self.db, &self.config, api.open_portal(&customer_id).await.map_err(Error::from))
                .await?;
        Ok(Portal { url, shared: !others.is_empty() })
    }
}
