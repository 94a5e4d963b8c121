//! One's own authenticator app and recovery codes.

use wire::{TotpEnrolment, TotpStatus};

use super::SettingsTab;
use crate::prelude::*;

/// With the enrolment that this session has begun, if any.
#[server(prefix = "/console", endpoint = "second_factor", input = GetUrl)]
async fn read_second_factor() -> Result<(TotpStatus, Option<TotpEnrolment>), Problem> {
    let (engine, by) = authorize(Right::Console).await?;
    Ok((engine.auth.totp_status(&by).await?, engine.auth.totp_enrolment(&by).await?))
}

#[server(prefix = "/console", endpoint = "begin_second_factor")]
async fn begin_second_factor(password: String) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Console).await?;
    engine.auth.begin_totp(&by, wire::TotpStart { password }).await?;
    Ok(Outcome::done("Now scan the code with your authenticator app."))
}

#[server(prefix = "/console", endpoint = "confirm_second_factor")]
async fn confirm_second_factor(secret_code: String) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Console).await?;
    let codes = engine.auth.confirm_totp(&by, wire::TotpCode { code: secret_code }).await?.recovery_codes;
    let usage = "The second factor is on. If you lose your device, each of these signs you in once.".to_owned();
    Ok(Outcome::Reveal(Secret {
        title: "Your recovery codes".to_owned(),
        usage,
        warning: None,
        value: codes.join("\n"),
    }))
}

#[server(prefix = "/console", endpoint = "remove_second_factor")]
async fn remove_second_factor(password: String, secret_code: String) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Console).await?;
    engine.auth.remove_totp(&by, wire::TotpRemoval { password, code: secret_code }).await?;
    Ok(Outcome::done("Removed the second factor."))
}

#[component]
pub fn SecondFactor() -> impl IntoView {
    let draw = |(status, enrolment): (TotpStatus, Option<TotpEnrolment>)| match enrolment {
        _ if status.enabled => view! { <Enabled codes_left=status.recovery_codes_left /> }.into_any(),
        Some(enrolment) => view! { <Enrolment enrolment /> }.into_any(),
        None => view! { <Disabled /> }.into_any(),
    };
    view! {
        <SettingsTab
            path=paths::SECOND_FACTOR
            lead="A code from your phone, so that your password alone is not enough."
        >
            <Loaded read=read_second_factor children=draw />
        </SettingsTab>
    }
}

#[component]
fn Disabled() -> impl IntoView {
    let action = use_action::<BeginSecondFactor>();
    view! {
        <Panel title="The second factor is off">
            <Form action button="Add a second factor" primary=true>
                <Field name="password" label="Your password" kind="password" autocomplete="current-password" />
            </Form>
        </Panel>
    }
}

#[component]
fn Enrolment(enrolment: TotpEnrolment) -> impl IntoView {
    let (action, TotpEnrolment { secret, qr_svg, .. }) = (use_action::<ConfirmSecondFactor>(), enrolment);
    view! {
        <Panel title="Scan this with your authenticator app">
            <div class="qr" role="img" aria-label="QR code" inner_html=qr_svg></div>
            <dl class="facts">
                <IdFact name="Or type in" value=secret />
            </dl>
            <Form action button="Turn on" primary=true>
                <Field
                    name="secret_code"
                    label="Code"
                    autocomplete="one-time-code"
                    hint="The six digits that it shows."
                />
            </Form>
        </Panel>
    }
}

#[component]
fn Enabled(codes_left: i64) -> impl IntoView {
    let action = use_action::<RemoveSecondFactor>();
    let left = words::count(codes_left, "recovery code", "recovery codes");
    view! {
        <Panel title="The second factor is on">
            <p class="muted">
                {format!("You have {left} left. For new ones, or a new device, remove it and add it again.")}
            </p>
            <Form action button="Remove the second factor" destructive=true>
                <Field name="password" label="Your password" kind="password" autocomplete="current-password" />
                <CodeField />
            </Form>
        </Panel>
    }
}

#[component]
pub fn CodeField() -> impl IntoView {
    let hint = "From your authenticator app, or a recovery code.";
    view! { <Field name="secret_code" label="Code" autocomplete="one-time-code" hint /> }
}
