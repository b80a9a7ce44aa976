-- One row. Writers of the plant's tables lock it, which puts their changes in one order.
create table plant_state (
    id              integer primary key check (id = 1),
    revision        bigint      not null, -- rises with each change of plant_row
    pruned_revision bigint      not null, -- the last at which rows were deleted, which a copy cannot catch up with
    pulled_at       timestamptz not null, -- when the last stored pull began
    pull_problem    text        not null  -- why the last pull was not stored; empty if it was
);
insert into plant_state values (1, 0, 0, 'epoch', '');

-- The plant's tables, as the text that was accepted. The same reader that checks a file makes a plant of them.
create table plant_row (
    table_name text    not null,
    row_key    text    not null,
    position   integer not null,
    revision   bigint  not null,
    cells      jsonb   not null, -- empty for a row that was removed
    stamps     jsonb   not null, -- by column, the time of the event that set it
    pulled     jsonb   not null, -- the row as the last pull saw it; empty if that did not
    primary key (table_name, row_key)
);
create index on plant_row (revision);

-- The messages that have had their effect, by a digest of source and id.
create table inbox (
    id       uuid primary key,
    taken_at timestamptz not null
);
create index on inbox (taken_at);

create table dead_letter (
    id          bigint generated always as identity primary key,
    digest      uuid        not null unique, -- of name and body, so that a message sent twice is here once
    received_at timestamptz not null,
    channel     text        not null,
    name        text        not null,
    body        bytea       not null,
    cause       text        not null
);

-- Written with the change that calls for a run, and deleted with the plan that answers it.
create table run_request (
    id            bigint generated always as identity primary key,
    scope         text        not null,
    trigger       text        not null,
    improve       boolean     not null,
    budget_millis bigint      not null, -- 0 for that of the settings
    cause         text        not null,
    requested_at  timestamptz not null
);

-- One row. Writers of plans lock it, which puts the versions in one order.
create table plan_state (
    id         integer primary key check (id = 1),
    version    bigint      not null, -- the newest plan; 0 before the first
    last_used  bigint      not null, -- the same, but after a restore far ahead of it
    nightly_at timestamptz not null  -- the now of the last nightly plan
);
insert into plan_state values (1, 0, 0, 'epoch');

create table plan (
    version    bigint primary key,
    revision   bigint not null, -- of the tables behind the head
    head       text   not null, -- dispatch.json without any line
    lines      jsonb  not null, -- by line, the version under which line_plan holds it
    summary    text   not null, -- JSON: the trigger, the causes, and the counts of the difference
    difference text   not null  -- JSON
);

-- A line is written only with the version that replanned it.
create table line_plan (
    version  bigint  not null,
    place    integer not null,
    line     text    not null,
    document text    not null, -- dispatch.json of this line alone
    primary key (version, place)
);

-- How far each sink has got. Every plan of a higher version waits for it.
create table outbox (
    sink    text primary key,
    version bigint not null,
    told    jsonb  not null, -- by line, the machines that it may hold a list for
    failure text   not null  -- why the last try failed; empty if it did not
);

-- db-scheduler's own table.
create table scheduled_tasks (
    task_name            text        not null,
    task_instance        text        not null,
    task_data            bytea,
    execution_time       timestamptz not null,
    picked               boolean     not null,
    picked_by            text,
    last_success         timestamptz,
    last_failure         timestamptz,
    consecutive_failures integer,
    last_heartbeat       timestamptz,
    version              bigint      not null,
    priority             smallint,
    primary key (task_name, task_instance)
);
