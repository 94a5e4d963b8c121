//! Who is buying, and with which discount.

use providers::Api;
use wire::CheckoutRequest;

use super::Subscriptions;
use crate::{
    Error, Result,
    auth::{Caller, Right},
    text,
};

pub(super) enum Purchaser {
    /// Whoever fills in the checkout.
    Unknown,
    Email(String),
    Customer(String),
}

impl Purchaser {
    pub fn of(by: &Caller, request: &CheckoutRequest) -> Result<Self> {
        let email = text::optional("email", request.email.as_deref())?;
        let customer_id = text::optional("customerId", request.customer_id.as_deref())?;
        let is_someone_else = email.as_deref().is_some_and(|it| Some(billing::normal_email(it).as_str()) != by.email());
        match (email, customer_id) {
            (_, id) if !by.may(Right::Access) && (is_someone_else || id.is_some()) => {
                Err(Error::Forbidden("A member may give only their own email, and no customerId."))
            }
            (Some(_), Some(_)) => Err(Error::invalid("Give email or customerId, not both.")),
            (Some(typed), None) => text::email("email", &typed).map(Self::Email),
            (None, id) => Ok(id.map_or(Self::Unknown, Self::Customer)),
        }
    }

    pub async fn customer_id(self, api: &dyn Api) -> Result<Option<String>> {
        Ok(match self {
            Self::Unknown => None,
            Self::Email(email) => Some(api.customer_for(&email).await?),
            Self::Customer(id) => Some(id),
        })
    }
}

impl Subscriptions {
    pub(super) async fn discount_id(&self, by: &Caller, api: &dyn Api, typed: Option<&str>) -> Result<Option<String>> {
        let invalid = |why: &str| Error::DiscountInvalid(why.to_owned());
        let Some(name) = text::optional("discount", typed).map_err(|error| invalid(&error.to_string()))? else {
            return Ok(None);
        };
        // An app passes on what its buyer typed, so an id from it must not open a discount that isn't public.
        let found = api.find_discount(&name).await?;
        match found.filter(|it| if it.id == name { by.may(Right::Billing) } else { it.is_public }) {
            None => Err(invalid("No discount that can be used at checkout has this code.")),
            Some(it) if it.expires_at.is_some_and(|at| at <= self.config.clock.now()) => {
                Err(invalid("The discount has expired."))
            }
            Some(it) if !it.is_available => Err(invalid("The discount is used up, or has been withdrawn.")),
            Some(it) => Ok(Some(it.id)),
        }
    }
}
