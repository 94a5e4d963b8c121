-- Open checkouts, by a hash of the request. `transaction_id` is null while a node is asking Paddle for one.
create table checkouts (
    request text primary key,
    claim text not null,
    created_at integer not null,
    transaction_id text,
    url text
) strict;
