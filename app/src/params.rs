//! What a page's address says, typed.

use std::{convert::Infallible, str::FromStr};

use leptos::prelude::*;
use leptos_router::{
    hooks::{use_params_map, use_url},
    params::{Params, ParamsMap},
};

use crate::Fields;

/// The page's query. The router's own `use_query` decodes each value twice, which changes an id that holds a `%`.
pub fn use_query<T: Params + Default + 'static>() -> impl Fn() -> T + Copy + Send + Sync + 'static + use<T> {
    let url = use_url();
    move || T::from_map(&decoded_once(url.read().search())).unwrap_or_default()
}

fn decoded_once(query: &str) -> ParamsMap {
    Fields::parse(query.as_bytes()).0.into_iter().map(|(name, value)| (name, value.replace('%', "%25"))).collect()
}

/// The `:id` of the page's route.
pub fn use_id() -> impl Fn() -> String + Copy + Send + Sync + 'static {
    let params = use_params_map();
    move || params.read().get("id").unwrap_or_default()
}

/// Counts from 1. Anything else is the first page.
#[derive(Clone, Copy)]
pub struct PageNumber(u32);

impl PageNumber {
    pub fn or_first(page: Option<Self>) -> u32 {
        page.map_or(1, |page| page.0)
    }
}

impl FromStr for PageNumber {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(Self(text.trim().parse().unwrap_or(1).max(1)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_decoded_once() {
        assert_eq!(decoded_once("org_id=a%2541+b").get_str("org_id"), Some("a%41 b"));
    }
}
