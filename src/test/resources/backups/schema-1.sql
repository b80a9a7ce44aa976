-- flowdispatch backup, schema 1
COPY dead_letter FROM stdin;
1	e3a407a9-201b-73e3-da08-da1a6ed4dfc7	2027-02-01 07:00:04.582541+00	http		\\x6e6f74204a534f4e	Message: This is not valid JSON at line 1, column 1: Unrecognized token 'not': was expecting (JSON String, Number, Array, Object or token 'null', 'true' or 'false'). Mend it there.
\.
COPY inbox FROM stdin;
1ec1e202-43f3-8301-0939-bca5e4e44e59	2027-02-01 07:00:04.629071+00
b3b8430a-211f-192e-259b-3b31a014ae01	2027-02-01 07:00:04.631178+00
9cc4c6f7-eca8-4bb2-267b-f589277940dd	2027-02-01 07:00:04.634855+00
9541b264-bffa-e149-7dde-a893496024a7	2027-02-01 07:00:04.637638+00
ec2792f6-e0be-7999-c282-331459482bd9	2027-02-01 07:00:05.704507+00
\.
COPY line_plan FROM stdin;
1	0	Frames	{"version":1,"planned_at":"2027-02-01T08:00:04+01:00","objective":"tardiness=10,makespan=1,setup=1","lower_bound":155,"gap":0.139,"kpis":{"makespan":150,"flowtime":150,"tardiness":0,"earliness":1666829.933,"max_tardiness":0,"late_orders":0,"setup":30},"notices":[],"lines":[{"line":"Frames","version":1,"planned_at":"2027-02-01T08:00:04+01:00","machines":["SAW-1","PAINT-1"],"kpis":{"makespan":150,"flowtime":150,"tardiness":0,"earliness":1666829.933,"max_tardiness":0,"late_orders":0,"setup":30},"lower_bounds":{"makespan":150,"flowtime":150,"tardiness":0,"earliness":0,"max_tardiness":0,"late_orders":0,"setup":5},"due_date_order":{"makespan":150,"flowtime":150,"tardiness":0,"earliness":1666829.933,"max_tardiness":0,"late_orders":0,"setup":30}}],"unplanned":[],"operations":[{"line":"Frames","work_center":"PAINT","machine":"PAINT-1","position":1,"order_id":"00123","product":"FRAME-RED","step":20,"quantity":40,"family":"red","setup_start":"2027-02-01T09:10:04+01:00","start":"2027-02-01T09:35:04+01:00","end":"2027-02-01T10:30:04+01:00","due":"2030-04-04T00:00:00+02:00","state":"planned"},{"line":"Frames","work_center":"SAW","machine":"SAW-1","position":1,"order_id":"00123","product":"FRAME-RED","step":10,"quantity":40,"family":"FRAME-RED","setup_start":"2027-02-01T08:00:04+01:00","start":"2027-02-01T08:05:04+01:00","end":"2027-02-01T09:25:04+01:00","due":"2030-04-04T00:00:00+02:00","state":"planned"}]}\n
2	0	Frames	{"version":2,"planned_at":"2027-02-01T08:00:05+01:00","objective":"tardiness=10,makespan=1,setup=1,stability=60","lower_bound":317.5,"gap":0.136,"kpis":{"makespan":337.5,"flowtime":657.5,"tardiness":0,"earliness":1666659.917,"max_tardiness":0,"late_orders":0,"setup":30},"notices":["\\"PAINT-1\\" is down with no end given, so it is taken to stay down for another 240 minutes (replan.repair-time). Send machine.up when it runs again."],"lines":[{"line":"Frames","version":2,"planned_at":"2027-02-01T08:00:05+01:00","machines":["SAW-1","PAINT-1"],"kpis":{"makespan":337.5,"flowtime":657.5,"tardiness":0,"earliness":1666659.917,"max_tardiness":0,"late_orders":0,"setup":30},"lower_bounds":{"makespan":312.5,"flowtime":552.5,"tardiness":0,"earliness":0,"max_tardiness":0,"late_orders":0,"setup":5},"due_date_order":{"makespan":337.5,"flowtime":657.5,"tardiness":0,"earliness":1666659.917,"max_tardiness":0,"late_orders":0,"setup":30}}],"unplanned":[],"operations":[{"line":"Frames","work_center":"PAINT","machine":"PAINT-1","position":1,"order_id":"00123","product":"FRAME-RED","step":20,"quantity":40,"family":"red","setup_start":"2027-02-01T12:00:05+01:00","start":"2027-02-01T12:25:05+01:00","end":"2027-02-01T13:20:05+01:00","due":"2030-04-04T00:00:00+02:00","state":"planned"},{"line":"Frames","work_center":"PAINT","machine":"PAINT-1","position":2,"order_id":"Ü\\\\1\\t1","product":"FRAME-RED","step":20,"quantity":2.5,"family":"red","setup_start":"2027-02-01T13:20:05+01:00","start":"2027-02-01T13:20:05+01:00","end":"2027-02-01T13:37:35+01:00","due":null,"state":"planned"},{"line":"Frames","work_center":"SAW","machine":"SAW-1","position":1,"order_id":"00123","product":"FRAME-RED","step":10,"quantity":40,"family":"FRAME-RED","setup_start":"2027-02-01T07:55:00+01:00","start":"2027-02-01T07:55:00+01:00","end":"2027-02-01T09:15:00+01:00","due":"2030-04-04T00:00:00+02:00","state":"running"},{"line":"Frames","work_center":"SAW","machine":"SAW-1","position":2,"order_id":"Ü\\\\1\\t1","product":"FRAME-RED","step":10,"quantity":2.5,"family":"FRAME-RED","setup_start":"2027-02-01T09:15:00+01:00","start":"2027-02-01T09:20:00+01:00","end":"2027-02-01T09:25:00+01:00","due":null,"state":"planned"}]}\n
\.
COPY outbox FROM stdin;
files	2	{"Frames": ["SAW-1", "PAINT-1"]}	
\.
COPY plan FROM stdin;
1	1	{"version":1,"planned_at":"2027-02-01T08:00:04+01:00","objective":"tardiness=10,makespan=1,setup=1","lower_bound":0,"gap":0,"kpis":{"makespan":0,"flowtime":0,"tardiness":0,"earliness":0,"max_tardiness":0,"late_orders":0,"setup":0},"notices":[],"lines":[],"unplanned":[{"order_id":"lost","product":"none","line":null,"cause":"No routing: product \\"none\\" has no steps. Add them to routings."}],"operations":[]}\n	{"Frames": 1}	{"version":1,"planned_at":"2027-02-01T08:00:04+01:00","trigger":"tables","requests":1,"causes":["machines, routings, orders, changeovers, shifts, downtime, progress"],"lines":["Frames"],"kpis":{"makespan":150,"flowtime":150,"tardiness":0,"earliness":1666829.933,"max_tardiness":0,"late_orders":0,"setup":30},"added":2,"removed":0,"moved":0,"newly_late":0}	{"added":[{"order_id":"00123","step":20,"machine":"PAINT-1"},{"order_id":"00123","step":10,"machine":"SAW-1"}],"removed":[],"moved":[],"newly_late":[]}
2	2	{"version":2,"planned_at":"2027-02-01T08:00:05+01:00","objective":"tardiness=10,makespan=1,setup=1,stability=60","lower_bound":0,"gap":0,"kpis":{"makespan":0,"flowtime":0,"tardiness":0,"earliness":0,"max_tardiness":0,"late_orders":0,"setup":0},"notices":["\\"PAINT-1\\" is down with no end given, so it is taken to stay down for another 240 minutes (replan.repair-time). Send machine.up when it runs again."],"lines":[],"unplanned":[{"order_id":"lost","product":"none","line":null,"cause":"No routing: product \\"none\\" has no steps. Add them to routings."}],"operations":[]}\n	{"Frames": 2}	{"version":2,"planned_at":"2027-02-01T08:00:05+01:00","trigger":"event","requests":3,"causes":["order upserted \\"Ü\\\\1\\\\u00091\\"","operation started \\"00123/10\\"","machine down \\"PAINT-1\\""],"lines":["Frames"],"kpis":{"makespan":337.5,"flowtime":657.5,"tardiness":0,"earliness":1666659.917,"max_tardiness":0,"late_orders":0,"setup":30},"added":2,"removed":0,"moved":0,"newly_late":0}	{"added":[{"order_id":"Ü\\\\1\\t1","step":20,"machine":"PAINT-1"},{"order_id":"Ü\\\\1\\t1","step":10,"machine":"SAW-1"}],"removed":[],"moved":[],"newly_late":[]}
\.
COPY plan_state FROM stdin;
1	2	2	1970-01-01 00:00:00+00
\.
COPY plant_row FROM stdin;
machines	PAINT-1	2	1	{"line": "Frames", "family": "white", "machine": "PAINT-1", "calendar": "days", "work_center": "PAINT"}	{}	{}
machines	SAW-1	1	1	{"line": "Frames", "machine": "SAW-1", "calendar": "days", "work_center": "SAW"}	{}	{}
routings	FRAME-RED10SAW	1	1	{"step": "10", "product": "FRAME-RED", "work_center": "SAW", "setup_minutes": "5", "minutes_per_unit": "2", "transfer_minutes": "10"}	{}	{}
routings	FRAME-RED20PAINT	2	1	{"step": "20", "family": "red", "product": "FRAME-RED", "work_center": "PAINT", "fixed_minutes": "15", "minutes_per_unit": "1"}	{}	{}
orders	00123	2	1	{"due": "2030-04-03", "status": "open", "weight": "1", "product": "FRAME-RED", "order_id": "00123", "quantity": "40"}	{}	{}
changeovers	PAINT**	1	1	{"minutes": "25", "to_family": "*", "from_family": "*", "work_center": "PAINT"}	{}	{}
shifts	daysMon-Fri06:0014:00	1	1	{"day": "Mon-Fri", "end": "14:00", "start": "06:00", "calendar": "days"}	{}	{}
downtime	PAINT-12030-04-01T04:00:00Z	1	1	{"end": "2030-04-01 10:00", "start": "2030-04-01 06:00", "reason": "Filter change", "resource": "PAINT-1"}	{}	{}
orders	lost	1	2	{"product": "none", "order_id": "lost", "quantity": "1"}	{"due": "2027-02-01T06:50:00Z", "status": "2027-02-01T06:50:00Z", "weight": "2027-02-01T06:50:00Z", "product": "2027-02-01T06:50:00Z", "release": "2027-02-01T06:50:00Z", "order_id": "2027-02-01T06:50:00Z", "quantity": "2027-02-01T06:50:00Z"}	{}
orders	Ü\\1\t1	2147483647	2	{"product": "FRAME-RED", "order_id": "Ü\\\\1\\t1", "quantity": "2.5"}	{"due": "2027-02-01T06:50:00Z", "status": "2027-02-01T06:50:00Z", "weight": "2027-02-01T06:50:00Z", "product": "2027-02-01T06:50:00Z", "release": "2027-02-01T06:50:00Z", "order_id": "2027-02-01T06:50:00Z", "quantity": "2027-02-01T06:50:00Z"}	{}
downtime	PAINT-12027-02-01T06:56:00Z	2147483647	2	{"start": "2027-02-01T06:56:00Z", "resource": "PAINT-1"}	{"end": "2027-02-01T06:56:00Z", "start": "2027-02-01T06:56:00Z", "reason": "2027-02-01T06:56:00Z", "resource": "2027-02-01T06:56:00Z"}	{}
progress	0012310	2147483647	2	{"step": "10", "machine": "SAW-1", "started": "2027-02-01T06:55:00Z", "order_id": "00123"}	{"step": "2027-02-01T06:55:00Z", "machine": "-1000000000-01-01T00:00:00Z", "started": "2027-02-01T06:55:00Z", "order_id": "2027-02-01T06:55:00Z"}	{}
progress	to come10	2147483647	3	{"step": "10", "machine": "SAW-1", "started": "2027-02-01T06:55:00Z", "order_id": "to come"}	{"step": "2027-02-01T06:55:00Z", "machine": "2027-02-01T06:55:00Z", "started": "2027-02-01T06:55:00Z", "order_id": "2027-02-01T06:55:00Z"}	{}
\.
COPY plant_state FROM stdin;
1	3	0	1970-01-01 00:00:00+00	
\.
COPY run_request FROM stdin;
5	[]	EVENT	f	0	operation started "to come/10"	2027-02-01 07:00:05.701715+00
\.
-- end
