//! Channels and their messages.

use serde::Serialize;
use utoipa::ToSchema;
use wire::{
    Channel, ChannelChange, ChannelRecovery, CreatedChannel, MessagePage, NewChannel, Queued, QueuedCount, TestMessage,
};

use super::{
    Api,
    extract::{Body, Path, Query, RequireAdmin, RequireRead},
    openapi::Page,
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! {
        [channels, add_channel] [channel, change_channel, delete_channel] [messages] [test_channel] [test_channels]
        [resend] [recover_channel] [resync_channel]
    }
}

#[derive(Serialize, ToSchema)]
struct Channels {
    channels: Vec<Channel>,
}

/// List the channels
#[utoipa::path(get, path = "/channels", tag = "Channels", responses((status = 200, body = Success<Channels>)))]
async fn channels(RequireRead(engine, _): RequireRead) -> Reply<Channels> {
    ok(Channels { channels: engine.channels.list().await? })
}

/// Add a channel
#[utoipa::path(
    post, path = "/channels", tag = "Channels", request_body = NewChannel,
    responses((status = 200, body = Success<CreatedChannel>)),
)]
async fn add_channel(RequireAdmin(engine, by): RequireAdmin, Body(new): Body<NewChannel>) -> Reply<CreatedChannel> {
    ok(engine.channels.add(&by, new).await?)
}

/// Read a channel
#[utoipa::path(
    get, path = "/channels/{id}", tag = "Channels", params(("id" = String, Path)),
    responses((status = 200, body = Success<Channel>)),
)]
async fn channel(RequireRead(engine, _): RequireRead, Path(id): Path) -> Reply<Channel> {
    ok(engine.channels.get(&id).await?)
}

/// Change, pause or enable a channel
#[utoipa::path(
    patch, path = "/channels/{id}", tag = "Channels", params(("id" = String, Path)), request_body = ChannelChange,
    responses((status = 200, body = Success<Channel>)),
)]
async fn change_channel(
    RequireAdmin(engine, by): RequireAdmin,
    Path(id): Path,
    Body(change): Body<ChannelChange>,
) -> Reply<Channel> {
    ok(engine.channels.change(&by, &id, change).await?)
}

/// Remove a channel and its history
#[utoipa::path(
    delete, path = "/channels/{id}", tag = "Channels", params(("id" = String, Path)),
    responses((status = 200, body = Success<Done>)),
)]
async fn delete_channel(RequireAdmin(engine, by): RequireAdmin, Path(id): Path) -> Reply<Done> {
    done(engine.channels.delete(&by, &id).await?)
}

/// A channel's messages and their attempts, newest first
#[utoipa::path(
    get, path = "/channels/{id}/messages", tag = "Channels", params(("id" = String, Path), Page),
    responses((status = 200, body = Success<MessagePage>)),
)]
async fn messages(RequireRead(engine, _): RequireRead, Path(id): Path, query: Query) -> Reply<MessagePage> {
    ok(engine.channels.messages(&id, query.page()).await?)
}

/// Send a sample message
#[utoipa::path(
    post, path = "/channels/{id}/test", tag = "Channels", params(("id" = String, Path)), request_body = TestMessage,
    responses((status = 200, body = Success<Queued>)),
)]
async fn test_channel(
    RequireAdmin(engine, by): RequireAdmin,
    Path(id): Path,
    Body(test): Body<TestMessage>,
) -> Reply<Queued> {
    ok(engine.channels.test(&by, &id, test).await?)
}

/// Send a message again
#[utoipa::path(
    post, path = "/channels/{id}/messages/{message}/resend", tag = "Channels",
    params(("id" = String, Path), ("message" = String, Path)), responses((status = 200, body = Success<Queued>)),
)]
async fn resend(RequireAdmin(engine, by): RequireAdmin, Path((id, message)): Path<(String, String)>) -> Reply<Queued> {
    ok(engine.channels.resend(&by, &id, &message).await?)
}

/// Send a sample message to every enabled channel
#[utoipa::path(
    post, path = "/channels/test", tag = "Channels", request_body = TestMessage,
    responses((status = 200, body = Success<QueuedCount>)),
)]
async fn test_channels(RequireAdmin(engine, by): RequireAdmin, Body(test): Body<TestMessage>) -> Reply<QueuedCount> {
    ok(engine.channels.test_all(&by, test).await?)
}

/// Send what failed since a time, and what the channel missed while it was disabled
#[utoipa::path(
    post, path = "/channels/{id}/recover", tag = "Channels", params(("id" = String, Path)),
    request_body = ChannelRecovery, responses((status = 200, body = Success<QueuedCount>)),
)]
async fn recover_channel(
    RequireAdmin(engine, by): RequireAdmin,
    Path(id): Path,
    Body(recovery): Body<ChannelRecovery>,
) -> Reply<QueuedCount> {
    ok(engine.channels.recover(&by, &id, recovery).await?)
}

/// Send every account's present answer, each with a new version
///
/// It fills a new copy of access, or repairs an old one. Accounts that have lost everything are sent too.
#[utoipa::path(
    post, path = "/channels/{id}/resync", tag = "Channels", params(("id" = String, Path)),
    responses((status = 200, body = Success<QueuedCount>)),
)]
async fn resync_channel(RequireAdmin(engine, by): RequireAdmin, Path(id): Path) -> Reply<QueuedCount> {
    ok(engine.standings.resync(&by, &id).await?)
}
