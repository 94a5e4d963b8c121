//! A channel's messages, and their attempts.

use billing::access::Lookup;
use serde::{Deserialize, Serialize};
use wire::{Attempt, Message, MessageStatus, Pagination};

use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct History {
    messages: Vec<Described>,
    pagination: Pagination,
    /// Some of them wait for another attempt, and none is due soon.
    pub is_backing_off: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Described {
    message: Message,
    title: String,
    detail: Option<String>,
    /// With what to call it, and its other names.
    account: Option<(Lookup, (String, String))>,
}

#[cfg(feature = "ssr")]
impl History {
    pub async fn read(engine: &engine::Engine, channel_id: &str, page: u32) -> Result<Self, Problem> {
        let wire::MessagePage { messages, pagination } = engine.channels.messages(channel_id, page).await?;
        let mut summaries = engine.channels.summaries(messages.iter().map(|it| it.id.clone()).collect()).await?;
        let next_attempt = messages.iter().filter_map(|it| it.next_attempt_at).min();
        let is_backing_off = next_attempt.is_some_and(|at| at - engine::now() > billing::MINUTE);
        let described = |message: Message| {
            let engine::MessageSummary { title, detail, account, name, email } = summaries.remove(&message.id)?;
            let account = account.map(|it| (it.clone(), words::buyer(&it, name.as_deref(), email.as_deref())));
            Some(Described { message, title, detail, account })
        };
        Ok(Self { messages: messages.into_iter().filter_map(described).collect(), pagination, is_backing_off })
    }
}

#[server(prefix = "/console", endpoint = "resend_message")]
async fn resend_message(id: String, channel_id: String) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    engine.channels.resend(&by, &typed::id(&channel_id), &typed::id(&id)).await?;
    Ok(Outcome::done("Queued the message again."))
}

#[component]
pub fn Messages(channel_id: String, history: History) -> impl IntoView {
    let History { messages, pagination, .. } = history;
    let none = "Nothing has been sent yet. Send a test message to see it work.";
    let entry = move |described| view! { <SentMessage channel_id=channel_id.clone() described /> };
    view! {
        <Panel title="Messages">
            {messages.is_empty().then(|| view! { <p class="muted">{none}</p> })}
            {messages.into_iter().map(entry).collect_view()} <Pager pagination />
        </Panel>
    }
}

#[component]
fn SentMessage(channel_id: String, described: Described) -> impl IntoView {
    let (resend, Described { message, title, detail, account }) = (use_action::<ResendMessage>(), described);
    let account = account.map(|(account, (text, other_names))| {
        view! {
            <Fact name="Account">
                <Link href=paths::account(&account) text />
                <span class="muted">" " {other_names}</span>
            </Fact>
        }
    });
    let (tone, text) = match message.status {
        MessageStatus::Pending if message.attempts > 0 => (Tone::Warn, "Retrying"),
        MessageStatus::Pending => (Tone::Plain, "Pending"),
        MessageStatus::Success => (Tone::Good, "Sent"),
        MessageStatus::Failed => (Tone::Bad, "Failed"),
    };
    let (history, summary) = (message.history, words::count(message.attempts, "attempt", "attempts"));
    let headings = &["Attempted", "Took", "Reply"];
    let attempts = (!history.is_empty()).then(|| {
        let rows = history.into_iter().map(|attempt| view! { <AttemptRow attempt /> }).collect_view();
        view! {
            <Fold summary>
                <Table headings>{rows}</Table>
            </Fold>
        }
    });
    view! {
        <article class="entry">
            <header>
                <h3 class="cluster">{title} <Badge tone text /> <HttpStatus status=message.http_status /></h3>
                <Form action=resend id=message.id button="Resend">
                    <Hidden name="channel_id" value=channel_id />
                </Form>
            </header>
            <dl class="facts">
                {account} <TextFact name="About" value=detail /> <CodeFact name="Type" value=message.event_type />
                <TimeFact name="Queued" value=message.created_at />
                <TimeFact name="Next attempt" value=message.next_attempt_at />
                <TextFact name="Error" value=message.error />
            </dl>
            {attempts}
        </article>
    }
}

#[component]
fn AttemptRow(attempt: Attempt) -> impl IntoView {
    view! {
        <tr>
            <td data-label="Attempted">
                <Timestamp at=attempt.attempted_at />
            </td>
            <td data-label="Took">{format!("{} ms", words::number(attempt.millis))}</td>
            <td data-label="Reply">
                <div class="cluster">
                    <HttpStatus status=attempt.http_status />
                    {attempt.error}
                    {attempt.response_body.map(|body| view! { <code>{body}</code> })}
                </div>
            </td>
        </tr>
    }
}

#[component]
fn HttpStatus(status: Option<u16>) -> impl IntoView {
    status.map(|status| view! { <Badge text=format!("HTTP {status}") /> })
}
