//! Moving between addresses, with the focus and the scroll that a page load would give.

use std::time::Duration;

use leptos::{
    prelude::*,
    wasm_bindgen::{JsCast, JsValue},
};
use leptos_router::{
    NavigateOptions,
    hooks::{use_navigate, use_url},
};

use crate::paths;

type Navigate = Box<dyn Fn(&str, NavigateOptions) + Send + Sync>;
type Listener = Box<dyn Fn(&str, &str)>;

/// Calls `listener` with the old and the new address after each navigation, even to the same one, but not after a jump
/// within the page. Inside a route, it hears only of those that stay in that route.
pub fn on_navigation(listener: Listener) {
    let url = use_url();
    Effect::new(move |before: Option<String>| {
        let (address, has_hash) = url.with(|url| (paths::join(url.path(), url.search()), !url.hash().is_empty()));
        if let Some(before) = before.filter(|before| !has_hash || *before != address) {
            untrack(|| listener(&before, &address));
        }
        address
    });
}

#[derive(Clone, Copy)]
pub struct History {
    address: Memo<String>,
    navigate: StoredValue<Navigate>,
    /// The page before this one, and how far down it was.
    left: StoredValue<(String, f64)>,
    /// Where to scroll once the data is here. A browser does it on Back too early, while the page is still empty.
    scroll: StoredValue<Option<f64>>,
}

impl History {
    pub(super) fn new(address: Memo<String>) -> Self {
        let navigate = StoredValue::new(Box::new(use_navigate()) as Navigate);
        Self { address, navigate, left: StoredValue::default(), scroll: StoredValue::default() }
    }

    pub fn push(self, address: &str) {
        self.navigate.read_value()(address, NavigateOptions { scroll: false, ..Default::default() });
    }

    pub fn replace(self, address: &str) {
        self.navigate.read_value()(address, NavigateOptions { scroll: false, replace: true, ..Default::default() });
    }

    pub fn restore_scroll(self) {
        if let Some(scrolled) = self.scroll.write_value().take() {
            // By the next frame the page has its height.
            request_animation_frame(move || window().scroll_to_with_x_and_y(0.0, scrolled));
        }
    }

    pub(super) fn moved(self, from: &str, to: &str) {
        set_timeout(move || self.correct_address_bar(), Duration::ZERO);
        if paths::split(from).0 == paths::split(to).0 {
            return;
        }
        let (left, scrolled) = self.left.get_value();
        // After a click on a link, the address bar has not changed yet.
        self.scroll.set_value((left == to && address_bar() == to).then_some(scrolled));
        self.left.set_value((from.to_owned(), window().scroll_y().unwrap_or_default()));
        focus("main");
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }

    /// After Back or Forward the router can take an address for the current one, and leave it out of the history.
    fn correct_address_bar(self) {
        let address = self.address.get_untracked();
        if address_bar() != address {
            _ = window().history().and_then(|it| it.push_state_with_url(&JsValue::NULL, "", Some(&address)));
        }
    }

    /// Call it before the page is drawn again, and the focus returns to the element with the same id.
    pub fn keep_focus(self) {
        let focused = document().active_element().map(|element| element.id()).unwrap_or_default();
        let refocus = move || {
            if document().query_selector("body :focus").is_ok_and(|focused| focused.is_none()) {
                focus(&focused);
            }
        };
        set_timeout(refocus, Duration::ZERO);
    }
}

pub fn focus(id: &str) {
    if let Some(element) = document().get_element_by_id(id) {
        _ = element.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

fn address_bar() -> String {
    let location = location();
    location.pathname().unwrap_or_default() + &location.search().unwrap_or_default()
}
