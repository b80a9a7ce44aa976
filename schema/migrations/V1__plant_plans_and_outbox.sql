-- One row. Writers lock it, which puts changes of the plant, and versions of the plan, in one order.
create table plant_state (
    id               integer primary key check (id = 1),
    revision         bigint not null, -- rises with each change of the plant's tables; 0 before the first
    planned_revision bigint not null, -- the revision that the newest plan was made from
    plan_version     bigint not null, -- the newest plan; 0 before the first
    pull_problem     text   not null  -- why the last pull was not stored; empty if it was
);
insert into plant_state values (1, 0, 0, 0, '');

-- The plant's tables, as the text that was accepted. The same reader that checks a file makes a plant of them.
create table plant_row (
    table_name text    not null,
    row_number integer not null,
    cells      jsonb   not null,
    primary key (table_name, row_number)
);

create table plan (
    version    bigint primary key,
    trigger    text        not null,
    planned_at timestamptz not null,
    document   text        not null -- dispatch.json
);

-- A row for each plan that a sink has yet to take.
create table outbox (
    sink    text   not null,
    version bigint not null references plan,
    primary key (sink, version)
);

-- A run is due while requested is ahead of served, so any number of requests become one run.
create table run_request (
    trigger   text primary key,
    requested bigint not null,
    served    bigint not null
);
insert into run_request values ('NIGHTLY', 0, 0), ('REPLAN', 0, 0);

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
