//! What WASM adds to plain links and forms. Nothing here runs on the server but [`Console::start`].

mod console;
mod events;
mod live;

pub use console::Console;
pub use events::{form_address, on_click, on_submit};
pub use live::{Connection, Tail, poll};
