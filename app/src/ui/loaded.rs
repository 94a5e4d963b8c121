//! Reads a page's data, keeps it fresh, and shows what went wrong instead.
//!
//! The first read is a resource, which the server waits for and hands to the WASM. Later reads replace its value
//! directly: a resource takes its requests one at a time, so a slow search would hold up the one typed after it.

use std::{pin::Pin, sync::Arc};

use leptos::{either::Either, prelude::*, tachys::reactive_graph::OwnedView, task::spawn_local};
use serde::{Serialize, de::DeserializeOwned};

use super::ProblemPage;
use crate::{
    Problem,
    browser::{Console, Reload, on_navigation},
    paths,
    preload::JsonCodec,
};

/// Draws its children with what `read` gives, and again after each navigation, form or poll. A page has one.
#[component]
pub fn Loaded<T, R, F, C, V>(read: R, children: C) -> impl IntoView
where
    T: Clone + Serialize + DeserializeOwned + Send + Sync + 'static,
    R: Fn() -> F + Send + Sync + 'static,
    F: Future<Output = Result<T, Problem>> + Send + 'static,
    C: Fn(T) -> V + Send + Sync + 'static,
    V: IntoView + 'static,
{
    let (loader, data) = (Loader::new(), RwSignal::new(None));
    let draw = Arc::new(move || data.get().map(|data| untrack(|| children(data)).into_any()));
    load(loader, data, read, Box::new(move || redrawn(loader, draw.clone())))
}

/// Like [`Loaded`], but draws its children once and gives them a signal, for a page that is typed into as it reloads.
#[component]
pub fn Live<T, R, F, C, V>(read: R, children: C) -> impl IntoView
where
    T: Clone + Serialize + DeserializeOwned + Send + Sync + 'static,
    R: Fn() -> F + Send + Sync + 'static,
    F: Future<Output = Result<T, Problem>> + Send + 'static,
    C: Fn(Memo<T>) -> V + Send + Sync + 'static,
    V: IntoView + 'static,
{
    let data = RwSignal::new(None::<T>);
    let has_data = Memo::new(move |_| data.read().is_some());
    let draw = move || {
        let Some(first) = has_data.get().then(|| data.get_untracked()).flatten() else { return ().into_any() };
        let newest = Memo::new_with_compare(move |_| data.get().unwrap_or_else(|| first.clone()), |_, _| true);
        untrack(|| children(newest)).into_any()
    };
    load(Loader::new(), data, read, Box::new(draw))
}

/// A read whose type is erased. It gives the step that stores its data.
type Request = Pin<Box<dyn Future<Output = Result<Store, Problem>> + Send>>;
type Store = Box<dyn FnOnce() + Send>;
type Content = Box<dyn Fn() -> AnyView + Send + Sync>;

fn load<T, F>(
    loader: Loader,
    data: RwSignal<Option<T>>,
    read: impl Fn() -> F + Send + Sync + 'static,
    content: Content,
) -> AnyView
where
    T: Clone + Serialize + DeserializeOwned + Send + Sync + 'static,
    F: Future<Output = Result<T, Problem>> + Send + 'static,
{
    type Reply<T> = Pin<Box<dyn Future<Output = Result<T, Problem>> + Send>>;
    let erase = move |reply: Reply<T>| -> Request {
        Box::pin(async move { reply.await.map(|value| Box::new(move || data.set(Some(value))) as Store) })
    };
    let first = ArcOnceResource::<_, JsonCodec>::new_with_options(untrack(&read), false);
    loader.follow(Arc::new(move || erase(Box::pin(read()))));
    loader.view(erase(Box::pin(first.into_future())), content)
}

fn redrawn(loader: Loader, draw: Arc<dyn Fn() -> Option<AnyView> + Send + Sync>) -> AnyView {
    // Leptos reuses elements where it can, which would carry what was typed into another record's fields. Changing
    // sides makes it start afresh.
    (move || if loader.side.get() { Either::Left(draw()) } else { Either::Right(draw()) }).into_any()
}

#[derive(Clone, Copy)]
struct Loader {
    console: Console,
    problem: RwSignal<Option<Problem>>,
    side: RwSignal<bool>,
    state: StoredValue<LoadState>,
}

#[derive(Default)]
struct LoadState {
    /// Counts reads. Only the newest may replace the data, however late the others answer.
    newest: u32,
    answered: bool,
    /// The next data starts with blank forms.
    afresh: bool,
    /// The data that is shown belongs to another path.
    moved: bool,
}

impl Loader {
    fn new() -> Self {
        Self {
            console: Console::get(),
            problem: RwSignal::new(None),
            side: RwSignal::new(false),
            state: StoredValue::default(),
        }
    }

    fn view(self, first: Request, content: Content) -> AnyView {
        Suspend::new(async move {
            if cfg!(feature = "hydrate") {
                self.console.busy.set(true);
            }
            let reply = first.await;
            if self.accept(0).is_some() {
                self.show(reply);
            }
            Effect::new(move || self.console.history.restore_scroll());
            let problem = Memo::new(move |_| self.problem.get());
            // It keeps its context when the server draws it after the wait.
            OwnedView::new(move || match problem.get() {
                Some(problem) => view! { <ProblemPage problem /> }.into_any(),
                None => content(),
            })
        })
        .into_any()
    }

    fn follow(self, read: Arc<dyn Fn() -> Request + Send + Sync>) {
        let read_again = read.clone();
        on_navigation(Box::new(move |from, to| {
            self.state.write_value().moved |= paths::split(from).0 != paths::split(to).0;
            self.reload(Reload::Afresh, &*read);
        }));
        Effect::new(move |started: Option<()>| {
            let how = self.console.reload.get();
            if started.is_some() {
                untrack(|| self.reload(how, &*read_again));
            }
        });
    }

    fn reload(self, how: Reload, read: &dyn Fn() -> Request) {
        let number = {
            let mut state = self.state.write_value();
            // A slow server must not be asked ever more often.
            if how == Reload::Background && !state.answered {
                return;
            }
            state.newest = state.newest.wrapping_add(1);
            state.answered = false;
            state.afresh |= how == Reload::Afresh;
            state.newest
        };
        if how != Reload::Background {
            self.console.busy.set(true);
        }
        let request = read();
        spawn_local(async move {
            let reply = request.await;
            let Some(has_old_data) = self.accept(number) else { return };
            match reply {
                Err(problem) if problem.needs_login() => self.console.report(problem),
                Err(_) if how == Reload::Background => {}
                Err(problem) if has_old_data => self.console.report(problem),
                reply => {
                    self.console.history.keep_focus();
                    self.show(reply);
                }
            }
        });
    }

    /// `None` if the page is gone or a newer read has begun. Otherwise, whether this page's data is on show.
    fn accept(self, number: u32) -> Option<bool> {
        let mut state = self.state.try_write_value().filter(|state| state.newest == number)?;
        state.answered = true;
        self.console.busy.set(false);
        Some(!state.moved && self.problem.read_untracked().is_none())
    }

    fn show(self, reply: Result<Store, Problem>) {
        let afresh = {
            let mut state = self.state.write_value();
            state.moved = false;
            std::mem::take(&mut state.afresh)
        };
        match reply {
            Ok(store) => {
                store();
                self.side.update(|side| *side ^= afresh);
                self.problem.set(None);
            }
            Err(problem) if cfg!(feature = "hydrate") && problem.needs_login() => self.console.report(problem),
            Err(problem) => self.problem.set(Some(problem)),
        }
    }
}
