//! The rules, from a provider's payload to the answer.

mod adjustments;
mod findings;
mod fixtures;
mod grants;
mod lines;
mod money;
mod ownership;
mod paddle_payloads;
mod paddle_signatures;
mod passes;
mod periods;
mod plans;
mod prices;
mod properties;
mod purchases;
mod redaction;
mod scenarios;
mod subscriptions;
mod time;
mod waffo_access;
mod waffo_signatures;
