//! Which prices a checkout sells.

use billing::{
    catalog::App,
    offer::{Cycle, Listing, Offer},
    plan::{Plan, PlanKind},
};
use providers::{Api, ApiError};
use wire::CheckoutRequest;

use crate::{Error, Result};

/// An app's prices, with what the provider says of them.
pub(super) struct PriceList<'a> {
    app: &'a App,
    /// Those that it has for sale, or why it couldn't be asked.
    offers: Result<Vec<Offer>, ApiError>,
}

impl<'a> PriceList<'a> {
    pub async fn read(app: &'a App, api: Result<&dyn Api, ApiError>) -> Self {
        let (price_ids, product_ids) = Listing::ids(app);
        Self { app, offers: async { api?.offers(&price_ids, &product_ids).await }.await }
    }

    /// For an app with a single price, where nothing that the provider could say would change what is sold.
    pub fn if_plain(app: &'a App, request: &CheckoutRequest) -> Option<Self> {
        let has_one_price = Listing::all(app).flat_map(|it| it.price_ids).count() == 1
            && Listing::all(app).all(|it| it.products_for_sale().is_empty());
        (has_one_price && !needs_terms(request)).then(|| Self { app, offers: Ok(Vec::new()) })
    }

    /// `None` if the app lists nothing that could be sold.
    pub fn choose(&self, request: &CheckoutRequest, has_had_a_trial: bool) -> Result<Option<Offer>> {
        let plan = request.plan.as_deref().map(|key| self.paid_plan(key)).transpose()?;
        let cycle = request.interval.map(Cycle::every);
        let needs_terms = needs_terms(request);
        if let Some(price_id) = &request.price_id {
            return match self.named(price_id, plan)? {
                None if needs_terms => Err(self.unknown("priceId is no price that")),
                None => Ok(Some(Offer::unknown(price_id))),
                Some(offer) if cycle.is_some() && offer.cycle != cycle => {
                    Err(Error::invalid("priceId is not billed by that interval. Give only one of the two."))
                }
                Some(offer) => Ok(Some(offer.clone())),
            };
        }
        let Some(listing) = plan.map(|plan| self.of_plan(plan)).or_else(|| self.default_listing()) else {
            return Ok(None);
        };
        let for_sale = self.for_sale(listing);
        if for_sale.is_empty() {
            return match listing.listed().next() {
                Some(first) if !needs_terms => Ok(Some(Offer::unknown(first))),
                _ => Err(self.why_unsold(listing)),
            };
        }
        let first = for_sale.iter().copied().find(|it| cycle.is_none() || it.cycle == cycle).ok_or_else(|| {
            let interval = request.interval.map_or("", |it| it.as_str());
            Error::invalid(format!("{} has no price for sale with the interval {interval}.", listing.name()))
        })?;
        let without_trial = || {
            let plan = self.app.plan_of(&first.item());
            let in_plan = plan.map(|plan| self.for_sale(self.of_plan(plan))).unwrap_or_default();
            let mut others = for_sale.iter().copied().chain(in_plan);
            others.find(|it| it.cycle == first.cycle && it.trial.is_none() && self.app.plan_of(&it.item()) == plan)
        };
        let swapped = (has_had_a_trial && first.trial.is_some()).then(without_trial).flatten();
        Ok(Some(swapped.unwrap_or(first).clone()))
    }

    /// The price of the add-on `key` that can be bought together with `main`.
    pub fn add_on(&self, key: &str, main: &Offer) -> Result<Offer> {
        let plan = self.app.plan(key).filter(|plan| plan.kind == PlanKind::AddOn);
        let plan = plan.ok_or_else(|| {
            Error::invalid(format!("addOns: {} is not one of the app's add-ons.", billing::clip(key, 100)))
        })?;
        if self.app.plan_of(&main.item()) == Some(plan) {
            return Err(Error::invalid(format!("addOns: {key} is the plan that is being bought. Raise quantity.")));
        }
        let for_sale = self.for_sale(self.of_plan(plan));
        let billed = |cycle| for_sale.iter().copied().filter(move |it| it.cycle == cycle);
        let best = billed(main.cycle).min_by_key(|it| it.trial != main.trial);
        match best.or_else(|| billed(Some(Cycle::ONCE)).next()) {
            Some(offer) if offer.is_one_time() || offer.trial == main.trial => Ok(offer.clone()),
            Some(_) => Err(Error::invalid(format!(
                "addOns: {key} can't be bought with this price, as all that recurs must have the same trial. Give the \
                 add-on a price with the same trial, or buy it afterwards."
            ))),
            None if for_sale.is_empty() => Err(self.why_unsold(self.of_plan(plan))),
            None => {
                Err(Error::invalid(format!("addOns: {key} has no price of the same interval, and no one-time price.")))
            }
        }
    }

    fn paid_plan(&self, key: &str) -> Result<&'a Plan> {
        match self.app.plan(key) {
            None => Err(Error::invalid("plan is not one of the app's plans.")),
            Some(plan) if plan.kind == PlanKind::Free => {
                Err(Error::invalid("plan is the free one, which every account has."))
            }
            Some(plan) => Ok(plan),
        }
    }

    /// `None` if it may be sold, and the provider has said nothing of it.
    fn named(&self, price_id: &str, plan: Option<&'a Plan>) -> Result<Option<&Offer>> {
        if self.app.has_retired(price_id) {
            return Err(Error::PriceRetired(format!("The price {price_id} is retired, and no longer sold.")));
        }
        let listings = || Listing::all(self.app).filter(move |it| plan.is_none() || it.plan == plan);
        let offer = listings().flat_map(|it| self.for_sale(it)).find(|it| it.price_id == price_id);
        match &self.offers {
            _ if offer.is_some() || listings().flat_map(|it| it.price_ids).any(|id| id == price_id) => Ok(offer),
            Err(error) if listings().any(|it| !it.products_for_sale().is_empty()) => Err(error.clone().into()),
            _ => Err(Error::invalid(format!("priceId is not one of the {}'s prices.", plan.map_or("app", |_| "plan")))),
        }
    }

    /// The app's own prices, or else its lowest paid plan, one with a recurring price first.
    fn default_listing(&self) -> Option<Listing<'a>> {
        let sells = |it: &Listing| it.listed().next().is_some() || !it.products_for_sale().is_empty();
        let knows_any = self.offers.as_ref().is_ok_and(|it| !it.is_empty());
        let paid = || Listing::all(self.app).filter(|it| it.plan.is_none_or(|plan| plan.kind == PlanKind::Paid));
        let best = paid().filter(sells).min_by_key(|listing| {
            let Some(plan) = listing.plan else { return (listing.price_ids.is_empty(), None) };
            let for_sale = self.for_sale(*listing);
            let recurs = if knows_any { for_sale.iter().any(|it| !it.is_one_time()) } else { plan.days.is_none() };
            (false, Some((!recurs, for_sale.is_empty(), plan.price_ids.is_empty() && !knows_any, plan.rank)))
        });
        // So that the refusal says why.
        best.or_else(|| paid().find(|it| it.has_retired_prices()))
    }

    fn for_sale(&self, listing: Listing<'a>) -> Vec<&Offer> {
        listing.for_sale(self.offers.as_deref().unwrap_or_default())
    }

    fn of_plan(&self, plan: &'a Plan) -> Listing<'a> {
        Listing::of(self.app, Some(plan))
    }

    /// Why nothing of `listing` is known to be for sale.
    fn why_unsold(&self, listing: Listing<'a>) -> Error {
        let name = listing.name();
        match &self.offers {
            _ if listing.listed().next().is_some() => self.unknown(&format!("{name} has no price that")),
            Err(error) if !listing.product_ids.is_empty() => error.clone().into(),
            _ if listing.has_retired_prices() => {
                Error::PriceRetired(format!("{name} has only retired prices, and is no longer sold."))
            }
            _ if !listing.product_ids.is_empty() => {
                Error::invalid(format!("{name} lists only products, and the provider has no price of them for sale."))
            }
            _ => Error::invalid(format!("{name} lists no price, so it can only be granted.")),
        }
    }

    fn unknown(&self, subject: &str) -> Error {
        let unlisted = || ApiError::BadReply(format!("{subject} the provider lists as active for this API key."));
        self.offers.as_ref().err().cloned().unwrap_or_else(unlisted).into()
    }
}

fn needs_terms(request: &CheckoutRequest) -> bool {
    request.interval.is_some() || request.add_ons.as_ref().is_some_and(|it| !it.is_empty())
}
