//! Findings, and the forms that repair them. The pages for accounts, attention and deliveries all show these.

mod case;
pub mod grant;
mod list_price;
mod owner;
mod refresh;
#[cfg(feature = "ssr")]
mod remedies;

pub use self::case::Case;
pub use self::case::CaseCard;
pub use self::owner::PutLink;
pub use self::refresh::RefreshButton;
#[cfg(feature = "ssr")]
pub use self::remedies::MAX_REMEDIES;
#[cfg(feature = "ssr")]
pub use self::remedies::Remedies;
#[cfg(feature = "ssr")]
pub use self::remedies::priced_causes;
