use leptos::{
    prelude::*,
    task::{spawn_local, tick},
    wasm_bindgen::{JsCast, JsValue},
};
use leptos_router::{
    NavigateOptions,
    hooks::{use_navigate, use_url},
    location::{BrowserUrl, LocationProvider},
};

use crate::{
    Problem, Reply, Screen, api,
    fields::Fields,
    pages::Page,
    routes::{self, login_then},
    screen::Outcome,
};

type Navigate = Box<dyn Fn(&str, NavigateOptions) + Send + Sync>;

/// The screen being shown, and the one place where it is loaded and replaced.
#[derive(Clone, Copy)]
pub struct Console {
    /// The path and query. It changes at once; the page follows when its data has come.
    pub address: Memo<String>,
    pub viewer: RwSignal<Option<String>>,
    pub page: RwSignal<Page>,
    pub outcome: RwSignal<Option<Outcome>>,
    pub draft: StoredValue<Fields>,
    /// Someone is waiting for a reply.
    pub busy: RwSignal<bool>,
    /// Counts requests. Only the newest may replace the page, however late the others answer.
    requests: StoredValue<u32>,
    answered: StoredValue<u32>,
    /// Counts the pages that start with blank forms, unlike a refresh in the background or a refused form.
    pub visits: StoredValue<u32>,
    /// The address that `page` came from.
    shown: StoredValue<String>,
    /// The page before it, and how far down it was. A browser restores that on Back too early, before the data is here.
    left: StoredValue<(String, f64)>,
    navigate: StoredValue<Navigate>,
    history: StoredValue<Option<BrowserUrl>>,
}

impl Console {
    /// Shows `first`, and from then on whatever the router's address names.
    pub fn start(first: Screen) -> Self {
        let url = use_url();
        let address = Memo::new(move |_| url.with(|url| routes::join(url.path(), url.search())));
        let console = Self {
            address,
            viewer: RwSignal::new(first.viewer),
            page: RwSignal::new(first.page),
            outcome: RwSignal::new(first.outcome),
            draft: StoredValue::new(first.draft),
            busy: RwSignal::new(false),
            requests: StoredValue::new(0),
            answered: StoredValue::new(0),
            visits: StoredValue::new(0),
            shown: StoredValue::new(address.get_untracked()),
            left: StoredValue::default(),
            navigate: StoredValue::new(Box::new(use_navigate())),
            history: StoredValue::new(use_context()),
        };
        provide_context(console);
        Effect::new(move |hydrated: Option<()>| {
            let within_page = !url.read().hash().is_empty() && address.get_untracked() == console.shown.get_value();
            if hydrated.is_none() {
                document().document_element().map(|html| html.set_attribute("data-hydrated", ""));
            } else if !within_page {
                console.outcome.set(None);
                console.refresh();
            }
        });
        console
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn go(self, address: &str, replace: bool) {
        let scroll = !same_path(address, &self.address.get_untracked());
        self.navigate.read_value()(address, NavigateOptions { replace, scroll, ..Default::default() });
    }

    /// Loads the current address, for someone who is waiting.
    pub fn refresh(self) {
        self.busy.set(true);
        self.count_visit();
        self.load();
    }

    /// Loads it in the background, unless a reply is still to come: a slow server must not be asked ever more often.
    pub fn refresh_quietly(self) {
        if self.answered.get_value() == self.requests.get_value() {
            self.load();
        }
    }

    fn load(self) {
        let (request, address) = self.begin();
        spawn_local(async move {
            let reply = api::load(address.clone()).await;
            let awaited = self.busy.get_untracked();
            if !self.finish(request) {
                return;
            }
            // An address that the router has not yet put in the history must not replace the entry before it.
            let replace = address_bar() == address;
            match reply {
                Ok(Reply::Show(screen)) => self.show(*screen, address).await,
                Ok(Reply::Go(elsewhere)) => self.go(&elsewhere, replace),
                Err(problem) if problem.needs_login() => self.go(&login_then(&address), replace),
                Err(_) if !awaited => {}
                Err(problem) if same_path(&address, &self.shown.get_value()) => self.refuse(problem),
                Err(problem) => {
                    let viewer = self.viewer.get_untracked().filter(|_| problem.status != 403);
                    self.show(Screen::new(viewer, Page::Problem(problem)), address).await;
                }
            }
        });
    }

    pub async fn submit(self, form: String) {
        let (request, address) = self.begin();
        self.busy.set(true);
        let reply = api::submit(address.clone(), form).await;
        let newest = self.finish(request);
        match reply {
            Ok(Reply::Show(mut screen)) => {
                let outcome = screen.outcome.take();
                if newest && !outcome.as_ref().is_some_and(Outcome::keeps_form) {
                    self.count_visit();
                }
                // Even after the person has moved on: it may hold a secret that is shown only once.
                self.outcome.set(outcome);
                if newest {
                    self.show(*screen, address).await;
                }
            }
            Ok(Reply::Go(elsewhere)) => self.go(&elsewhere, false),
            Err(problem) if problem.needs_login() => self.go(&login_then(&address), false),
            Err(problem) => self.refuse(problem),
        }
    }

    pub fn refuse(self, problem: Problem) {
        self.outcome.set(Some(Outcome::Refused(problem)));
    }

    fn count_visit(self) {
        self.visits.update_value(|count| *count = count.wrapping_add(1));
    }

    fn begin(self) -> (u32, String) {
        self.requests.update_value(|count| *count = count.wrapping_add(1));
        (self.requests.get_value(), self.address.get_untracked())
    }

    /// Whether `request` is still the newest.
    fn finish(self, request: u32) -> bool {
        let newest = self.requests.get_value() == request;
        if newest {
            self.answered.set_value(request);
            self.busy.set(false);
        }
        newest
    }

    async fn show(self, screen: Screen, address: String) {
        let focused = document().active_element().map(|element| element.id()).unwrap_or_default();
        let moved = !same_path(&address, &self.shown.get_value());
        let (left, scrolled) = self.left.get_value();
        let came_back = moved && left == address && address_bar() == address;
        if moved {
            self.left.set_value((self.shown.get_value(), window().scroll_y().unwrap_or_default()));
        }
        self.shown.set_value(address.clone());
        self.draft.set_value(screen.draft);
        self.viewer.set(screen.viewer);
        self.page.set(screen.page);
        if let Some(history) = &*self.history.read_value() {
            history.ready_to_complete();
        }
        tick().await;
        // After Back or Forward the router can take an address for the current one, and leave it out of the history.
        if self.address.get_untracked() == address && address_bar() != address {
            _ = window().history().and_then(|it| it.push_state_with_url(&JsValue::NULL, "", Some(&address)));
        }
        if let Some(element) = document().get_element_by_id(if moved { "main" } else { &focused }) {
            _ = element.unchecked_into::<web_sys::HtmlElement>().focus();
        }
        if moved {
            window().scroll_to_with_x_and_y(0.0, if came_back { scrolled } else { 0.0 });
        }
    }
}

fn same_path(one: &str, other: &str) -> bool {
    routes::split(one).0 == routes::split(other).0
}

fn address_bar() -> String {
    let location = location();
    location.pathname().unwrap_or_default() + &location.search().unwrap_or_default()
}
