-- Each provider has its own place in its feed of events. The old names stay for a node of format 2 that still runs.
insert into state (name, value)
select name || ':paddle', value from state where name in ('sync_cursor', 'sync_caught_up', 'key_notice');

-- A node of format 1 takes log numbers without recording what it changed. Its writes now fail, so providers retry them.
update counters set noted_seqs = last_seq;
alter table counters add constraint paidup_refuses_format_1 check (last_seq = noted_seqs);

-- Random. After a failover that lost a commit, another takes its log number, and only this tells the two apart.
alter table paidup_changes add column nonce bigint not null default 0;
-- An import waits with history. It is not marked as history, so that a node of format 2 still announces it.
alter table paidup_changes add column is_import bigint not null default 0;
-- Null if a node of format 2 wrote it.
alter table paidup_changes add column created_at bigint;

create table paidup_leases (
    name text primary key,
    holder text not null,
    expires_at bigint not null
);

-- Of the messages that are due, those with the lowest number go first.
alter table messages add column priority bigint not null default 2;
drop index messages_due;
create index messages_due on messages (channel_id, priority, next_attempt_at, id) where status = 'pending';

-- No account that has no standing has had a higher version.
alter table counters add column version_floor bigint not null default 0;
update counters set version_floor = access_version;

-- The load of history that brought the account, for as long as no app has been told of it.
alter table paidup_standings add column history_run bigint not null default 0;

-- Someone has looked at its processing error, so it raises no alarm.
alter table paddle_webhook_events add column error_dismissed bigint not null default 0;

-- The entry of the audit trail that says by whom, when and why. Null if a node of format 2 wrote it.
alter table paidup_dismissals add column audit_id text;

-- When each key and secret was last used, to the minute.
create table paidup_credential_uses (
    name text primary key,
    used_at bigint not null
);

-- The email and name that the event gives, as they are searched. Parsing the ledger again fills it in.
alter table paddle_webhook_events add column buyer bytea;
create index paidup_events_by_buyer on paddle_webhook_events (buyer, subject) where buyer is not null;

-- The emulator's own entities. It is empty in a database that takes real payments.
create table paidup_emulator (
    name text primary key,
    kind text not null,
    id bytea not null,
    record bytea not null
);

-- The ends of trials that have been announced, for as long as they lie ahead.
create table paidup_trial_notices (
    name text primary key,
    ends_at bigint not null
);
create index paidup_trial_notices_by_end on paidup_trial_notices (ends_at);

-- Each subscription, written with the standing of its account. `labels` are the hashes of its prices, apps and plans.
create table paidup_subscriptions (
    name bytea not null,
    account bigint not null,
    status text not null,
    is_invoiced bigint not null,
    renews_at bigint,
    labels bytea not null,
    buyer bytea,
    document bytea not null,
    primary key (name, account)
);
create index paidup_subscriptions_by_account on paidup_subscriptions (account);
