//! The named values in a `<dl class="facts">`. One that is `None` is left out.

use billing::Time;
use leptos::prelude::*;

use super::{Copyable, End, Timestamp};

#[component]
pub fn Fact(name: &'static str, children: Children) -> impl IntoView {
    view! {
        <div>
            <dt>{name}</dt>
            <dd>{children()}</dd>
        </div>
    }
    .into_any()
}

#[component]
pub fn TextFact(name: &'static str, #[prop(into)] value: Option<String>) -> impl IntoView {
    value.map(|value| view! { <Fact name>{value}</Fact> })
}

#[component]
pub fn CodeFact(name: &'static str, #[prop(into)] value: Option<String>) -> impl IntoView {
    value.map(|value| {
        view! {
            <Fact name>
                <code>{value}</code>
            </Fact>
        }
    })
}

#[component]
pub fn IdFact(name: &'static str, #[prop(into)] value: Option<String>) -> impl IntoView {
    value.map(|value| {
        view! {
            <Fact name>
                <Copyable value />
            </Fact>
        }
    })
}

#[component]
pub fn TimeFact(name: &'static str, #[prop(into)] value: Option<Time>) -> impl IntoView {
    value.map(|at| {
        view! {
            <Fact name>
                <Timestamp at />
            </Fact>
        }
    })
}

#[component]
pub fn EndFact(name: &'static str, value: Option<Time>) -> impl IntoView {
    value.map(|at| {
        view! {
            <Fact name>
                <End at />
            </Fact>
        }
    })
}
