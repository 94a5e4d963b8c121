//! Channels and their messages.

use serde::Serialize;
use utoipa::ToSchema;
use wire::{Channel, ChannelChange, CreatedChannel, MessagePage, NewChannel, Queued, TestMessage};

use super::{
    Api,
    extract::{Admin, Body, Path, Query, Reader},
    openapi::Page,
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! {
        [channels, add_channel] [channel, change_channel, delete_channel] [messages] [test_channel] [resend]
    }
}

#[derive(Serialize, ToSchema)]
struct Channels {
    channels: Vec<Channel>,
}

/// List the channels
#[utoipa::path(get, path = "/channels", tag = "Channels", responses((status = 200, body = Success<Channels>)))]
async fn channels(Reader(engine, _): Reader) -> Reply<Channels> {
    ok(Channels { channels: engine.channels().await? })
}

/// Add a channel
#[utoipa::path(
    post, path = "/channels", tag = "Channels", request_body = NewChannel,
    responses((status = 200, body = Success<CreatedChannel>)),
)]
async fn add_channel(Admin(engine, by): Admin, Body(new): Body<NewChannel>) -> Reply<CreatedChannel> {
    ok(engine.add_channel(&by, new).await?)
}

/// Read a channel
#[utoipa::path(
    get, path = "/channels/{id}", tag = "Channels", params(("id" = String, Path)),
    responses((status = 200, body = Success<Channel>)),
)]
async fn channel(Reader(engine, _): Reader, Path(id): Path) -> Reply<Channel> {
    ok(engine.channel(&id).await?)
}

/// Change, pause or enable a channel
#[utoipa::path(
    patch, path = "/channels/{id}", tag = "Channels", params(("id" = String, Path)), request_body = ChannelChange,
    responses((status = 200, body = Success<Channel>)),
)]
async fn change_channel(Admin(engine, by): Admin, Path(id): Path, Body(change): Body<ChannelChange>) -> Reply<Channel> {
    ok(engine.change_channel(&by, &id, change).await?)
}

/// Remove a channel and its history
#[utoipa::path(
    delete, path = "/channels/{id}", tag = "Channels", params(("id" = String, Path)),
    responses((status = 200, body = Success<Done>)),
)]
async fn delete_channel(Admin(engine, by): Admin, Path(id): Path) -> Reply<Done> {
    done(engine.delete_channel(&by, &id).await?)
}

/// A channel's messages and their attempts, newest first
#[utoipa::path(
    get, path = "/channels/{id}/messages", tag = "Channels", params(("id" = String, Path), Page),
    responses((status = 200, body = Success<MessagePage>)),
)]
async fn messages(Reader(engine, _): Reader, Path(id): Path, query: Query) -> Reply<MessagePage> {
    ok(engine.messages(&id, query.page()).await?)
}

/// Send a sample message
#[utoipa::path(
    post, path = "/channels/{id}/test", tag = "Channels", params(("id" = String, Path)), request_body = TestMessage,
    responses((status = 200, body = Success<Queued>)),
)]
async fn test_channel(Admin(engine, by): Admin, Path(id): Path, Body(test): Body<TestMessage>) -> Reply<Queued> {
    ok(engine.test_channel(&by, &id, test).await?)
}

/// Send a message again
#[utoipa::path(
    post, path = "/channels/{id}/messages/{message}/resend", tag = "Channels",
    params(("id" = String, Path), ("message" = String, Path)), responses((status = 200, body = Success<Queued>)),
)]
async fn resend(Admin(engine, by): Admin, Path((id, message)): Path<(String, String)>) -> Reply<Queued> {
    ok(engine.resend(&by, &id, &message).await?)
}
