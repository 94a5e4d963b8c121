use leptos::prelude::*;

#[derive(Clone, Copy)]
pub enum Glyph {
    Again,
    Check,
    Cross,
    Dash,
    Download,
    Inbox,
    Outside,
    Person,
    Search,
    Send,
    Sliders,
    Warning,
}

/// Always beside words, so it is hidden from screen readers.
#[component]
pub fn Icon(glyph: Glyph) -> impl IntoView {
    let strokes = match glyph {
        Glyph::Again => "M16 10a6 6 0 1 1-2-4.5L16 7M16 3v4h-4",
        Glyph::Check => "M4.5 10.5l3.5 3.5l7.5-8",
        Glyph::Cross => "M5.5 5.5l9 9M14.5 5.5l-9 9",
        Glyph::Dash => "M5.5 10h9",
        Glyph::Download => "M10 3v9M6 8.5l4 4l4-4M4 16.5h12",
        Glyph::Inbox => "M3 11l2-7h10l2 7v5H3zM3 11h4l1 2h4l1-2h4",
        Glyph::Outside => "M6 14l8-8M7.5 6H14v6.5",
        Glyph::Person => "M10 3a3 3 0 1 0 0 6a3 3 0 0 0 0-6M4 17c0-6.5 12-6.5 12 0",
        Glyph::Search => "M9 4a5 5 0 1 0 0 10A5 5 0 0 0 9 4M13 13l3.5 3.5",
        Glyph::Send => "M17 3L3 8.5l6 2.5l2.5 6zM17 3l-8 8",
        Glyph::Sliders => "M3 6h14M3 14h14M7 3.5v5M13 11.5v5",
        Glyph::Warning => "M10 3l7.5 13.5h-15zM10 8.5v3M10 14v.1",
    };
    view! {
        <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
            <path d=strokes />
        </svg>
    }
    .into_any()
}

#[component]
pub fn Brand() -> impl IntoView {
    view! {
        <span class="brand">
            <img src="/pkg/icon.svg" alt="" width="26" height="26" />
            "Paidup"
        </span>
    }
    .into_any()
}
