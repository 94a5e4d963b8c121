-- Each provider has its own place in its feed of events. The old names stay for a node of format 2 that still runs.
insert into state (name, value)
select name || ':paddle', value from state where name in ('sync_cursor', 'sync_caught_up', 'key_notice');
