-- A made-up pump works as its ERP system might hold it. The demo loads this at each start, in the plant's time zone,
-- so the dates count from today. demo.properties maps it to flowdispatch's tables.
drop schema if exists demo_erp cascade;
create schema demo_erp;
set local search_path = demo_erp;

create table equipment (
    eq_no serial, eq_code text primary key, cost_centre text, cell text, rota text, tooled_for text);
insert into equipment (eq_code, cost_centre, cell, rota, tooled_for) values
    ('BLAST-1',   'BLAST',   'Casings', 'two-shift', null),
    ('MILL-1',    'MILL',    'Casings', 'two-shift', 'DN50'),
    ('MILL-2',    'MILL',    'Casings', 'two-shift', 'DN80'),
    ('MILL-3',    'MILL',    'Casings', 'two-shift', 'DN100'),
    ('TEST-1',    'TEST',    'Casings', 'two-shift', 'DN50'),
    ('PAINT-1',   'PAINT',   'Casings', 'two-shift', 'blue'),
    ('SAW-1',     'SAW',     'Shafts',  'days',      null),
    ('LATHE-1',   'LATHE',   'Shafts',  'two-shift', 'D25'),
    ('LATHE-2',   'LATHE',   'Shafts',  'two-shift', 'D40'),
    ('FURNACE-1', 'FURNACE', 'Shafts',  null,        null),
    ('GRIND-1',   'GRIND',   'Shafts',  'two-shift', 'D25');

create table rota (rota text, days text, clock_in time, clock_out time);
insert into rota values
    ('two-shift', 'Mon-Fri', '06:00', '14:00'),
    ('two-shift', 'Mon-Thu', '14:00', '22:00'),
    ('two-shift', 'Fri',     '14:00', '19:00'),
    ('days',      'Mon-Fri', '07:00', '12:00'),
    ('days',      'Mon-Fri', '12:30', '15:30');

-- Cutting time grows with effort. Stainless parts are neither painted nor hardened.
create table item (
    item_ix serial, item_no text primary key, kind text, tool_group text, colour text, stainless boolean, effort numeric);
insert into item (item_no, kind, tool_group, colour, stainless, effort) values
    ('CAS-50-BLU',  'casing', 'DN50',  'blue',  false, 1.0),
    ('SH-25-300',   'shaft',  'D25',   null,    false, 1.0),
    ('CAS-80-BLU',  'casing', 'DN80',  'blue',  false, 1.3),
    ('SH-40-450',   'shaft',  'D40',   null,    false, 1.5),
    ('CAS-50-RED',  'casing', 'DN50',  'red',   false, 1.0),
    ('SH-25-300-S', 'shaft',  'D25',   null,    true,  1.3),
    ('CAS-100-BLU', 'casing', 'DN100', 'blue',  false, 1.7),
    ('SH-32-380',   'shaft',  'D32',   null,    false, 1.2),
    ('CAS-80-WHT',  'casing', 'DN80',  'white', false, 1.3),
    ('SH-40-600',   'shaft',  'D40',   null,    false, 1.8),
    ('CAS-50-SS',   'casing', 'DN50',  null,    true,  1.5),
    ('SH-32-380-S', 'shaft',  'D32',   null,    true,  1.6),
    ('CAS-100-RED', 'casing', 'DN100', 'red',   false, 1.7);

create table item_op (
    item_no text references item, op_seq integer, cost_centre text, only_on text,
    piece_sec integer, batch_min integer, rig_min integer, wait_min integer);
insert into item_op
select item_no, op_seq, cost_centre, only_on, round(piece_sec * effort), batch_min, rig_min, wait_min
from item join (values
    ('casing', 10, 'BLAST',   null,     45,   5,  0,  10, true),
    ('casing', 20, 'MILL',    'MILL-1', 420,  0,  15, 10, true),
    ('casing', 20, 'MILL',    'MILL-2', 420,  0,  15, 10, true),
    ('casing', 20, 'MILL',    'MILL-3', 330,  0,  15, 10, true),
    ('casing', 30, 'TEST',    null,     100,  0,  5,  0,  true),
    ('casing', 40, 'PAINT',   null,     80,   10, 0,  0,  false),
    ('shaft',  10, 'SAW',     null,     25,   0,  5,  10, true),
    ('shaft',  20, 'LATHE',   null,     115,  0,  10, 0,  true),
    ('shaft',  30, 'FURNACE', null,     0,    120, 0, 90, false),
    ('shaft',  40, 'GRIND',   null,     55,   0,  10, 0,  true)
) as op (kind, op_seq, cost_centre, only_on, piece_sec, batch_min, rig_min, wait_min, for_stainless) using (kind)
where (for_stainless or not stainless)
  and not (only_on is not distinct from 'MILL-1' and tool_group = 'DN100'); -- too large for its table

create table retool (cost_centre text, was text, becomes text, mins integer);
insert into retool values
    ('MILL',  null,  null,    45),
    ('MILL',  null,  'DN100', 70),
    ('TEST',  null,  null,    15),
    ('PAINT', null,  null,    25),
    ('PAINT', null,  'white', 60),
    ('PAINT', 'red', 'blue',  35),
    ('LATHE', null,  null,    30),
    ('GRIND', null,  null,    20);

create view workday as
select row_number() over (order by day) as ahead, day::date
from generate_series(current_date + 1, current_date + 21, interval '1 day') as day
where extract(isodow from day) <= 5;

-- The multipliers only scatter the values.
create table work_order (
    wo_no text primary key, item_no text references item, qty integer, promised date, material_on date,
    prio char(1), wo_state char(3));
insert into work_order
select 'WO-' || (24100 + n), item_no,
       case kind when 'casing' then 10 + n * 7 % 9 * 5 else 30 + n * 5 % 8 * 10 end,
       due.day,
       case when n % 9 = 0 and due.ahead > 3 then (select day from workday where ahead = due.ahead - 2) end,
       case when n % 13 = 5 then 'A' when n % 4 = 0 then 'B' else 'C' end,
       case when n in (31, 58) then 'BLK' else 'REL' end
from generate_series(1, 82) as n
join item on item_ix = 1 + (n + n / 13 * 4) % 13
join workday as due on due.ahead = case when n < 3 then 1 else 1 + n * 37 % 83 / 11 end;

create table maintenance (eq_code text, stop_at timestamp, restart_at timestamp, job text);
insert into maintenance
select 'MILL-2', day + time '06:00', day + time '12:00', 'Spindle service' from workday where ahead = 3
union all
select 'PAINT-1', day + time '14:00', day + time '17:00', 'Filter change' from workday where ahead = 4;

create table booking (
    wo_no text references work_order, op_seq integer, eq_code text, clocked_on timestamptz, clocked_off timestamptz,
    good_qty integer);
insert into booking values
    ('WO-24101', 30, 'FURNACE-1', now() - interval '40 minutes', null, null),
    ('WO-24102', 20, 'MILL-2', current_date + time '18:00' - interval '1 day'
        * case extract(isodow from current_date) when 1 then 3 when 7 then 2 else 1 end, null, 8);

-- flowdispatch fills this.
create table work_to_list (
    list_no bigint, eq_code text, seq integer, wo_no text, op_seq integer, qty integer,
    rig_at timestamptz, run_at timestamptz, done_at timestamptz, primary key (eq_code, seq));
