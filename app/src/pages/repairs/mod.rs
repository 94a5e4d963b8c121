//! Findings, and the forms that repair them. The pages for accounts, attention and deliveries all show these.

mod case;
mod dismissed;
pub mod grant;
mod list_price;
mod owner;
mod refresh;
mod refund;
#[cfg(feature = "ssr")]
mod remedies;
#[cfg(feature = "ssr")]
mod result;
mod subscription;

#[cfg(feature = "ssr")]
pub use self::remedies::MAX_REMEDIES;
#[cfg(feature = "ssr")]
pub use self::remedies::Remedies;
#[cfg(feature = "ssr")]
pub use self::remedies::causes;
#[cfg(feature = "ssr")]
pub use self::result::how_it_stands;
pub use self::{
    case::{Case, CaseCard},
    dismissed::{Dismissed, DismissedCard},
    owner::{AppField, PutLink},
    refresh::RefreshButton,
    refund::RefundForm,
    subscription::{Actions, SubscriptionActions},
};
