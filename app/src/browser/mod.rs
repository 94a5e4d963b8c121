//! What WASM adds to plain links and forms. Its effects and listeners never run on the server.

mod actions;
mod clock;
mod console;
mod drafts;
mod events;
mod form_action;
mod history;
mod live;
mod typing;

pub use console::{Console, Reload};
pub use events::{on_click, on_input, on_submit};
pub use form_action::{FormAction, use_action};
pub use history::{focus, on_navigation};
pub use live::{Connection, Listed, Tail, poll, poll_every};
pub use typing::{Step, use_live_form};
