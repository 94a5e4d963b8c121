//! Sending an org to Paddle: to pay, or to manage what it pays for.

use billing::{Provider, access::Lookup, event::ENTITLEMENT_SCOPE};
use serde_json::json;
use wire::{Checkout, CheckoutRequest, Portal, PortalRequest};

use super::entitlement::Standing;
use crate::{Caller, Engine, Error, Result, Right};

impl Engine {
    pub async fn checkout(&self, by: &Caller, app: &str, request: CheckoutRequest) -> Result<Checkout> {
        let Standing { app, org_id, entitlements } =
            self.standing(by, Right::Access, app, request.org_id.as_deref()).await?;
        if entitlements.iter().any(|it| it.active) {
            return Err(Error::AlreadyActive);
        }
        let first = app.price_ids.first().ok_or(Error::NotConfigured("The app's catalog entry lists no price."))?;
        let price_id = request.price_id.as_ref().unwrap_or(first);
        if !app.price_ids.contains(price_id) {
            return Err(Error::invalid("priceId is not one of the app's prices."));
        }
        let mut custom_data = json!({
            "scope": ENTITLEMENT_SCOPE, "org_id": org_id, "source_tenant_id": app.source_tenant_id, "app_key": app.app_key,
        });
        custom_data[self.config.owner_key()] = org_id.into();
        let transaction = json!({ "items": [{ "price_id": price_id, "quantity": 1 }], "custom_data": custom_data });
        let created = self.config.paddle()?.post(&["transactions"], &transaction).await?;
        Ok(Checkout {
            transaction_id: created["id"].as_str().ok_or_else(|| lacks("transaction id"))?.to_owned(),
            checkout_url: created["checkout"]["url"].as_str().map(str::to_owned),
            provider: Provider::Paddle,
            is_reactivation: !entitlements.is_empty(),
        })
    }

    pub async fn portal(&self, by: &Caller, app: &str, request: PortalRequest) -> Result<Portal> {
        let standing = self.standing(by, Right::Access, app, request.org_id.as_deref()).await?;
        let api = self.config.paddle()?;
        let customer_id = standing.entitlements.iter().find_map(|it| it.customer_id.as_ref());
        let customer_id =
            customer_id.ok_or_else(|| Error::NotFound("The org has bought nothing of this app from Paddle.".into()))?;
        // The portal shows, and can cancel, everything that the customer pays for.
        if by.require(Right::Access).is_err() {
            let own = self.orgs_of(by).await?;
            let all = self.access(&Lookup::Customer(customer_id.clone()), None, None).await?.entitlements;
            if all.iter().filter_map(|it| it.org_id.as_ref()).any(|org| !own.contains(org)) {
                return Err(Error::Forbidden("This customer also pays for an org that isn't yours."));
            }
        }
        let session = api.post(&["customers", customer_id, "portal-sessions"], &json!({})).await?;
        let url = session["urls"]["general"]["overview"].as_str().ok_or_else(|| lacks("portal link"))?;
        Ok(Portal { url: url.to_owned() })
    }
}

fn lacks(what: &str) -> Error {
    Error::Provider(format!("Paddle's reply has no {what}."))
}
