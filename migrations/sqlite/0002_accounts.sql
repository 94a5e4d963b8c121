-- Open checkouts, by a hash of the request. `transaction_id` is null while a node is asking Paddle for one.
create table checkouts (
    request text primary key,
    claim text not null,
    created_at integer not null,
    transaction_id text,
    url text
) strict;

-- `noted_seqs` counts the log numbers whose writers also wrote `changes`. A node of format 1 doesn't.
alter table counters add column noted_seqs integer not null default 0;
update counters set noted_seqs = last_seq;
-- The log number of the catalog's last change.
alter table counters add column catalog_seq integer not null default 0;
-- Raised by whatever else outdates a cache, such as a revoked key.
alter table counters add column cache_version integer not null default 0;
-- A hash of the version and settings that events are to be read with.
alter table counters add column reading integer not null default 0;
alter table counters add column erasures integer not null default 0;

-- Set on an event that was read another way. It is the default, as a node of format 1 doesn't know the column.
alter table paddle_webhook_events add column stale integer not null default 1;
create index events_stale on paddle_webhook_events (event_id) where stale = 1;
create index events_manual on paddle_webhook_events (subject) where provider = 'manual';

create table plans (
    app_key text not null,
    plan_key text not null,
    entry text not null,
    primary key (app_key, plan_key)
) strict;

-- The names that each transaction touched, as packed hashes. The projector and the caches follow it.
create table changes (
    seq integer primary key,
    is_history integer not null,
    subjects blob not null,
    sources blob not null
) strict;

-- The names of erased people. `customer_id` is kept until a customer who came back has been read from Paddle again.
create table erasures (
    name integer primary key,
    person integer not null,
    erased_at integer not null,
    lifted_at integer,
    customer_id text
) strict;
create index erasures_by_person on erasures (person);
create index erasures_to_refresh on erasures (name) where lifted_at is not null and customer_id is not null;

-- Each account's current answer, by the hash of its name. Text is kept as UTF-8 bytes, which any database can hold.
-- An account that has nothing left has a `class` of 0.
create table standings (
    id integer primary key,
    class integer not null,
    version integer not null,
    digest integer not null,
    content integer not null,
    flags integer not null,
    flagged_at integer,
    recheck_at integer,
    sort_key blob not null,
    account blob not null,
    search blob not null
) strict;
create index standings_in_order on standings (sort_key, id);
create index standings_by_class on standings (class);
create index standings_due on standings (recheck_at) where recheck_at is not null;
create index standings_flagged on standings (flagged_at) where flagged_at is not null;

create table standing_documents (
    id integer primary key,
    document blob not null
) strict;

-- Accounts that every filter treats alike share a class, so that counts need no scan.
create table standing_classes (
    id integer primary key,
    total integer not null,
    description blob not null
) strict;

-- When an account's access to an app ends. `app` is the hash of its key.
create table standing_ends (
    id integer not null,
    app integer not null,
    ends_at integer not null,
    primary key (id, app)
) strict, without rowid;
create index standing_ends_by_time on standing_ends (ends_at);

-- A finding is hidden while all its causes are here. `account` and `cause` are hashes.
create table dismissals (
    account integer not null,
    kind text not null,
    cause integer not null,
    primary key (account, kind, cause)
) strict, without rowid;
