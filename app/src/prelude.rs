//! What nearly every page uses.

#[cfg(feature = "ssr")]
pub use billing::catalog::product_name;
#[cfg(feature = "ssr")]
pub use engine::Right;
pub use leptos::{prelude::*, server_fn::codec::GetUrl};
pub use leptos_meta::Title;
pub use leptos_router::params::Params;

pub(crate) use crate::words;
pub use crate::{
    Outcome, Problem,
    browser::use_action,
    params::{PageNumber, use_id, use_query},
    paths,
    ui::*,
};
#[cfg(feature = "ssr")]
pub(crate) use crate::{
    auth::authorize,
    naming,
    outcome::{Question, Secret},
    seen, typed,
};
