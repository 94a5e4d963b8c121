//! Receiving: from a request to its reply, its log row and its ledger entry.

mod batch;
mod erased;
mod job;
mod rejects;
mod writer;

use std::{net::IpAddr, sync::Arc};

use billing::{Time, event::Event};
pub(crate) use job::{Announce, Job, Stored};
use providers::{Provider, SignatureHeaders};
pub(crate) use rejects::Rejects;
use store::{
    Db,
    deliveries::{held::Held, row},
    ledger::Entry,
};
use wire::{Delivery, SignatureStatus};
pub(crate) use writer::Writer;

use crate::{
    Config, Error, Result,
    auth::{Credential, CredentialUses},
    loader::Loader,
    processing::validation,
};

pub const MAX_BODY_BYTES: usize = 1 << 20;

pub struct Request<'a> {
    pub provider: &'a Provider,
    pub address: IpAddr,
    pub arrived_at: Time,
    pub signature: &'a SignatureHeaders,
    pub body: Body<'a>,
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    Whole(&'a [u8]),
    TooLarge,
    /// It broke off, or came too slowly.
    Unreadable,
    /// Left unread, as the address is not allowed.
    Unwanted,
}

/// All that the sender learns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Accepted,
    Refused,
    Forbidden,
    TooLarge,
    Throttled,
    Unavailable,
}

impl Answer {
    pub fn status(self) -> u16 {
        match self {
            Self::Accepted => 200,
            Self::Refused => 400,
            Self::Forbidden => 403,
            Self::TooLarge => 413,
            Self::Throttled => 429,
            Self::Unavailable => 503,
        }
    }
}

pub struct Intake {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    uses: Arc<CredentialUses>,
    pub(crate) writer: Writer,
    rejects: Rejects,
}

impl Intake {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>, uses: Arc<CredentialUses>) -> Result<Self> {
        let writer = Writer::start(db.clone(), config.clone()).map_err(Error::internal)?;
        let rejects = Rejects::new(config.reject_limit);
        Ok(Self { db, config, loader, uses, writer, rejects })
    }

    /// To be called once the work of start-up is done, and before the first request.
    pub async fn start_serving(&self) -> Result<()> {
        self.writer.connect(&self.db).await
    }

    /// Answers [`Answer::Accepted`] for an event only once it is on disk.
    pub async fn receive(&self, request: Request<'_>) -> Answer {
        let Request { provider, address, arrived_at, signature, .. } = request;
        let mut row = row::new(provider.id(), &provider.route(), arrived_at);
        row.sender_address = Some(address.to_string());
        if self.config.demo {
            // Its history is backdated, which is no time spent on handling.
            row.handling_micros = arrived_at - crate::now();
        }
        let providers = &self.config.providers;
        let unread = |answer, error: &str| {
            let error = Some(error.to_owned());
            self.reject(
                Job::new(Delivery { signature_status: SignatureStatus::Invalid, error, ..row.clone() }),
                answer,
                address,
            )
        };
        let body = match request.body {
            Body::Whole(body) => body,
            Body::Unwanted => return unread(Answer::Forbidden, "The address is not in PAIDUP_ALLOWED_IPS.").await,
            Body::TooLarge => return unread(Answer::TooLarge, "The body is larger than 1 MiB.").await,
            Body::Unreadable if signature.is_empty() => &[],
            Body::Unreadable => return unread(Answer::Refused, "The body could not be read to its end.").await,
        };
        let hold = || Held::new(provider.id(), crate::throttle::sender(address), arrived_at, signature, body);

        let verified = provider.webhooks.verify(signature, body, arrived_at);
        if let Err(rejection) = verified.map(|key| self.uses.note(Credential::WebhookKey(provider.id(), key))) {
            let diagnosis = rejection.diagnosis;
            let claimed = (!diagnosis.header_is_missing()).then(|| providers.read(provider.id(), body).ok()).flatten();
            row.signature_status =
                if diagnosis.header_is_missing() { SignatureStatus::Missing } else { SignatureStatus::Invalid };
            (row.error, row.diagnosis) = (Some(provider.describe(rejection)), Some(diagnosis));
            if let Some(event) = &claimed {
                row::describe(&mut row, event);
            }
            let rescuable = diagnosis.header_is_well_formed() && claimed.is_some_and(|it| it.looks_like_an_event());
            return self.reject(Job { held: rescuable.then(hold), ..Job::new(row) }, Answer::Refused, address).await;
        }
        let job = match providers.read(provider.id(), body) {
            Ok(event) => match provider.webhooks.foreign(&event) {
                None => self.prepare(row, &event, body).await,
                Some(cause) => {
                    row::describe(&mut row, &event);
                    (row.handler, row.error) = (billing::Handler::Ignored, Some(cause));
                    return self.reject(Job { held: Some(hold()), ..Job::new(row) }, Answer::Accepted, address).await;
                }
            },
            Err(error) => {
                row.error = Some(format!("The body is signed, but is not JSON: {error}."));
                row.http_status = Answer::Refused.status();
                Ok(Job::new(row))
            }
        };
        let Ok(job) = job else { return Answer::Unavailable };
        let answer = if job.row.http_status == 200 { Answer::Accepted } else { Answer::Refused };
        self.writer.write_now(job).await.map_or(Answer::Unavailable, |_| answer)
    }

    /// The job for an event that is known to be genuine.
    pub(crate) async fn prepare(&self, mut row: Delivery, event: &Event, body: &[u8]) -> Result<Job> {
        let in_sandbox = self.config.sandbox.then(|| event.clone().marked_as_test_if(true));
        let event = in_sandbox.as_ref().unwrap_or(event);
        row::describe(&mut row, event);
        row.handler = event.handler;
        let entry = match event.enters_ledger() {
            true => Some(Entry::new(event, body, validation::validate(&self.loader, event).await?)?),
            false => None,
        };
        let provider = self.config.providers.get(event.provider);
        let key_warning =
            provider.zip(row.event_type.as_ref()).and_then(|(it, name)| it.webhooks.key_warning(name, body));
        Ok(Job { entry, key_warning, ..Job::new(row) })
    }
}
