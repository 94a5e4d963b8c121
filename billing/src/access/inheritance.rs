//! A change of plan may open a new order that names no owner. That order is an heir: it takes the owner and the app of
//! the same buyer's earlier orders, if those all agree.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::holding::Holding;
use crate::{MINUTE, ProviderId, catalog::Catalog};

/// The events of one change of plan lie this close together, in no known order.
pub(super) const ONE_CHANGE: i64 = 10 * MINUTE;

/// A provider, and the email that it knows a buyer by.
type Buyer<'a> = (ProviderId, &'a str);

#[derive(Clone, Copy)]
pub(super) struct Inherited<'a> {
    pub owner: &'a str,
    /// With whether that word is trusted.
    pub app: Option<(&'a str, bool)>,
}

/// What some orders agree on.
#[derive(Clone)]
struct Agreed<'a> {
    owner: &'a str,
    apps: Vec<&'a str>,
    /// Whether any of them names its app where no buyer can edit it.
    is_trusted: bool,
}

pub(super) fn settle<'a>(holdings: &mut [Holding<'_, 'a>], catalog: &'a Catalog) {
    let buyers_of_heirs: HashSet<_> = holdings.iter().filter_map(heir_of).collect();
    if buyers_of_heirs.is_empty() {
        return;
    }
    let mut by_age: Vec<_> = holdings.iter_mut().collect();
    by_age.sort_by_cached_key(|it| (it.began(), heir_of(it).is_some()));
    // `None` once a buyer's orders have disagreed.
    let mut so_far = HashMap::<Buyer, Option<Agreed>>::new();
    for holding in by_age {
        let agreed = heir_of(holding).and_then(|buyer| so_far.get(&buyer)?.as_ref());
        // One that has been given that very owner may still lack the app.
        let agreed = agreed.filter(|agreed| match holding.sources.owner() {
            Some(own) => own == agreed.owner && holding.sources.named_app(catalog).is_none(),
            None => true,
        });
        holding.sources.inherited = agreed.map(|Agreed { owner, apps, is_trusted }| Inherited {
            owner,
            app: if let [only] = apps[..] { Some((only, *is_trusted)) } else { None },
        });
        let buyers: BTreeSet<_> = holding.sources.buyers().filter(|it| buyers_of_heirs.contains(it)).collect();
        for buyer in buyers {
            let apps = holding.app_keys(catalog);
            let own = holding.sources.owner().map(|owner| Agreed {
                owner,
                is_trusted: holding
                    .sources
                    .named_app(catalog)
                    .is_some_and(|(key, is_trusted)| is_trusted && apps == [key]),
                apps,
            });
            so_far.entry(buyer).and_modify(|earlier| *earlier = agree(earlier.take(), own.as_ref())).or_insert(own);
        }
    }
}

fn heir_of<'a>(holding: &Holding<'_, 'a>) -> Option<Buyer<'a>> {
    let plan_change = holding.opening_plan_change()?;
    Some((plan_change.provider, plan_change.inherits_from()?))
}

/// An order for no known app leaves the app to the others.
fn agree<'a>(earlier: Option<Agreed<'a>>, next: Option<&Agreed<'a>>) -> Option<Agreed<'a>> {
    let (earlier, next) = earlier.zip(next).filter(|(earlier, next)| earlier.owner == next.owner)?;
    match (&earlier.apps[..], &next.apps[..]) {
        (_, []) => Some(earlier),
        ([], _) => Some(next.clone()),
        (one, other) => {
            (one == other).then(|| Agreed { is_trusted: earlier.is_trusted || next.is_trusted, ..next.clone() })
        }
    }
}
