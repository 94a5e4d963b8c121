-- The second factor. `totp_step` is the newest 30-second step whose code was accepted, so that none works twice.
alter table users add column totp_secret blob;
alter table users add column totp_step integer not null default 0;

-- The secret that this session was shown and has yet to confirm.
alter table sessions add column totp_offered blob;

create table recovery_codes (
    user_id text not null,
    code_hash text not null,
    primary key (user_id, code_hash)
) strict;
