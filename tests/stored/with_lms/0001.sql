BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE assignments (
	id TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	link TEXT, 
	lms_terms TEXT, 
	join_code TEXT, 
	title TEXT NOT NULL, 
	experiment TEXT NOT NULL, 
	tries INTEGER NOT NULL, 
	tolerance DOUBLE NOT NULL, 
	due_at DOUBLE, 
	created_at DOUBLE NOT NULL, 
	CONSTRAINT pk_assignments PRIMARY KEY (id), 
	CONSTRAINT uq_assignments_join_code UNIQUE (join_code), 
	CONSTRAINT uq_assignments_owner UNIQUE (owner, link)
);
INSERT INTO "assignments" VALUES('964960353ecb9b5f','course:49bbe2608862995d9401ea084b05ecff','1 sphere','{"experiment":"sphere","title":"Week 3","due_at":null,"tries":3,"tolerance":0.02}',NULL,'Week 3','sphere',3,0.02,NULL,1.79764552322658705714e+09);
INSERT INTO "assignments" VALUES('5e6e9bc5d8a873b2','course:14969e503ccfa238983b8a7f4d8d9e54','1 sphere','{"experiment":"sphere","title":"Week 3","due_at":null,"tries":3,"tolerance":0.02}',NULL,'Week 3','sphere',3,0.02,NULL,1.79764552442461037632e+09);
CREATE TABLE attempts (
	id TEXT NOT NULL, 
	experiment TEXT NOT NULL, 
	assignment_id TEXT, 
	learner_id TEXT, 
	learner_name TEXT NOT NULL, 
	resume_code TEXT NOT NULL, 
	seed BIGINT NOT NULL, 
	version INTEGER NOT NULL, 
	changes INTEGER NOT NULL, 
	score DOUBLE NOT NULL, 
	finished BOOLEAN NOT NULL, 
	slips TEXT NOT NULL, 
	created_at DOUBLE NOT NULL, 
	updated_at DOUBLE NOT NULL, 
	work TEXT NOT NULL, 
	CONSTRAINT pk_attempts PRIMARY KEY (id), 
	CONSTRAINT fk_attempts_assignment_id FOREIGN KEY(assignment_id) REFERENCES assignments (id) ON DELETE CASCADE, 
	CONSTRAINT uq_attempts_assignment_id UNIQUE (assignment_id, learner_id), 
	CONSTRAINT uq_attempts_resume_code UNIQUE (resume_code)
);
INSERT INTO "attempts" VALUES('71b427d109b5a4f0580596ca','sphere','964960353ecb9b5f','2','User 2','VTPQKJS56ZMBH3TS',6249653180928613198,28,2,100.0,1,'',1.79764552322893643378e+09,1.79764552414174985889e+09,'{"setup":{"number":2,"start_s":497844,"specimen":{"diameter_m":0.063,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":28.0,"fan_m_s":1.5},"trip_s":null,"mounted":0},"clock_s":995688,"runs":[{"number":1,"time_s":497844,"specimen":{"diameter_m":0.063,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":28.0,"current_a":0.365,"ambient_c":20.5,"fan_m_s":0.0,"t1_c":73.2,"t2_c":75.1,"t3_c":76.4,"t4_c":77.6,"t5_c":78.9},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":10.22,"convected":4.927,"radiated":4.898,"conducted":0.3911,"stored":0.0}},{"number":2,"time_s":995688,"specimen":{"diameter_m":0.063,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":28.0,"current_a":0.365,"ambient_c":20.6,"fan_m_s":1.5,"t1_c":49.4,"t2_c":51.0,"t3_c":52.4,"t4_c":53.8,"t5_c":55.8},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":10.22,"convected":7.507,"radiated":2.496,"conducted":0.2136,"stored":4.561e-10}}],"runs_recorded":2,"sheet":{"run":{"number":1,"time_s":497844,"specimen":{"diameter_m":0.063,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":28.0,"current_a":0.365,"ambient_c":20.5,"fan_m_s":0.0,"t1_c":73.2,"t2_c":75.1,"t3_c":76.4,"t4_c":77.6,"t5_c":78.9},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":10.22,"convected":4.927,"radiated":4.898,"conducted":0.3911,"stored":0.0}},"givens":[{"key":"V","symbol":"V","label":"Voltage","value":28.0,"unit":"V","also":[]},{"key":"amps","symbol":"I","label":"Current","value":0.365,"unit":"A","also":[]},{"key":"T1","symbol":"T_1","label":"Thermocouple 1","value":73.2,"unit":"°C","also":[]},{"key":"T2","symbol":"T_2","label":"Thermocouple 2","value":75.1,"unit":"°C","also":[]},{"key":"T3","symbol":"T_3","label":"Thermocouple 3","value":76.4,"unit":"°C","also":[]},{"key":"T4","symbol":"T_4","label":"Thermocouple 4","value":77.6,"unit":"°C","also":[]},{"key":"T5","symbol":"T_5","label":"Thermocouple 5","value":78.9,"unit":"°C","also":[]},{"key":"Ta","symbol":"T_\\infty","label":"Air","value":20.5,"unit":"°C","also":[]},{"key":"D","symbol":"D","label":"Diameter","value":0.063,"unit":"m","also":[]},{"key":"eps","symbol":"\\varepsilon","label":"Emissivity of this finish","value":0.95,"unit":"","also":[]},{"key":"k","symbol":"k","label":"Air’s conductivity at your film temperature","value":0.02796,"unit":"W/(m·K)","also":[]},{"key":"nu","symbol":"\\nu","label":"Its kinematic viscosity","value":0.00001781,"unit":"m²/s","also":[]},{"key":"Pr","symbol":"Pr","label":"Its Prandtl number","value":0.705,"unit":"","also":[]},{"key":"g","symbol":"g","label":"Gravity (9.8 or 10 is also accepted)","value":9.81,"unit":"m/s²","also":[9.8,10.0]},{"key":"sigma","symbol":"\\sigma","label":"Stefan–Boltzmann constant","value":5.67e-8,"unit":"W/(m²·K⁴)","also":[]},{"key":"u","symbol":"u","label":"Air speed in your run 2, with the fan","value":1.5,"unit":"m/s","also":[]},{"key":"Q2","symbol":"Q_2","label":"Its power","value":10.22,"unit":"W","also":[]},{"key":"dT2","symbol":"\\Delta T_2","label":"Its mean temperature difference","value":31.9,"unit":"K","also":[]},{"key":"nu2","symbol":"\\nu_2","label":"Its kinematic viscosity","value":0.00001667,"unit":"m²/s","also":[]},{"key":"Gr2","symbol":"Gr_2","label":"Its Grashof number","value":908700.0,"unit":"","also":[]}],"unsteady":[],"tries":{"Q":[{"text":"10.2","value":10.2,"correct":true,"carried":false,"slip":null}],"A":[{"text":"0.0125","value":0.0125,"correct":true,"carried":false,"slip":null}],"Ts":[{"text":"76.2","value":76.2,"correct":true,"carried":false,"slip":null}],"dT":[{"text":"55.7","value":55.7,"correct":true,"carried":false,"slip":null}],"h":[{"text":"14.6","value":14.6,"correct":true,"carried":false,"slip":null}],"Tf":[{"text":"48.4","value":48.4,"correct":true,"carried":false,"slip":null}],"beta":[{"text":"0.00311","value":0.00311,"correct":true,"carried":false,"slip":null}],"Gr":[{"text":"1340000.0","value":1340000.0,"correct":true,"carried":false,"slip":null}],"Ra":[{"text":"945000.0","value":945000.0,"correct":true,"carried":false,"slip":null}],"Nu":[{"text":"16.1","value":16.1,"correct":true,"carried":false,"slip":null}],"hc":[{"text":"7.15","value":7.15,"correct":true,"carried":false,"slip":null}],"Qc":[{"text":"4.98","value":4.98,"correct":true,"carried":false,"slip":null}],"Qr":[{"text":"4.94","value":4.94,"correct":true,"carried":false,"slip":null}],"Qu":[{"text":"0.28","value":0.28,"correct":true,"carried":false,"slip":null}],"h2":[{"text":"25.6","value":25.6,"correct":true,"carried":false,"slip":null}],"Re":[{"text":"5670.0","value":5670.0,"correct":true,"carried":false,"slip":null}],"Ri":[{"text":"0.0283","value":0.0283,"correct":true,"carried":false,"slip":null}],"regime":[{"text":"Forced","value":2.0,"correct":true,"carried":false,"slip":null}]}},"tests":{"post-test":{"gap":{"option":1,"correct":true},"hottest":{"option":0,"correct":true},"fan":{"option":3,"correct":true},"share":{"option":2,"correct":true},"smaller":{"option":1,"correct":true}}},"conclusion":"","conclusion_revision":0}');
INSERT INTO "attempts" VALUES('901b16c5cfb82f5abf3a2dc1','sphere','964960353ecb9b5f','3','User 3','GPVTZDZXCERC5W3A',624642209792408778,8,2,10.0,0,'radius_for_diameter',1797645524.16079,1797645524.28394,'{"setup":{"number":2,"start_s":497844,"specimen":{"diameter_m":0.045,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":15.0,"fan_m_s":1.5},"trip_s":null,"mounted":0},"clock_s":995688,"runs":[{"number":1,"time_s":497844,"specimen":{"diameter_m":0.045,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":15.0,"current_a":0.185,"ambient_c":20.8,"fan_m_s":0.0,"t1_c":49.6,"t2_c":50.5,"t3_c":50.9,"t4_c":51.3,"t5_c":52.1},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":2.783,"convected":1.36,"radiated":1.218,"conducted":0.2057,"stored":1.137e-13}},{"number":2,"time_s":995688,"specimen":{"diameter_m":0.045,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":15.0,"current_a":0.185,"ambient_c":20.7,"fan_m_s":1.5,"t1_c":34.7,"t2_c":35.3,"t3_c":35.6,"t4_c":36.2,"t5_c":37.0},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":2.783,"convected":2.123,"radiated":0.5614,"conducted":0.09841,"stored":4.515e-10}}],"runs_recorded":2,"sheet":{"run":{"number":1,"time_s":497844,"specimen":{"diameter_m":0.045,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":15.0,"current_a":0.185,"ambient_c":20.8,"fan_m_s":0.0,"t1_c":49.6,"t2_c":50.5,"t3_c":50.9,"t4_c":51.3,"t5_c":52.1},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":2.783,"convected":1.36,"radiated":1.218,"conducted":0.2057,"stored":1.137e-13}},"givens":[{"key":"V","symbol":"V","label":"Voltage","value":15.0,"unit":"V","also":[]},{"key":"amps","symbol":"I","label":"Current","value":0.185,"unit":"A","also":[]},{"key":"T1","symbol":"T_1","label":"Thermocouple 1","value":49.6,"unit":"°C","also":[]},{"key":"T2","symbol":"T_2","label":"Thermocouple 2","value":50.5,"unit":"°C","also":[]},{"key":"T3","symbol":"T_3","label":"Thermocouple 3","value":50.9,"unit":"°C","also":[]},{"key":"T4","symbol":"T_4","label":"Thermocouple 4","value":51.3,"unit":"°C","also":[]},{"key":"T5","symbol":"T_5","label":"Thermocouple 5","value":52.1,"unit":"°C","also":[]},{"key":"Ta","symbol":"T_\\infty","label":"Air","value":20.8,"unit":"°C","also":[]},{"key":"D","symbol":"D","label":"Diameter","value":0.045,"unit":"m","also":[]},{"key":"eps","symbol":"\\varepsilon","label":"Emissivity of this finish","value":0.95,"unit":"","also":[]},{"key":"k","symbol":"k","label":"Air’s conductivity at your film temperature","value":0.02705,"unit":"W/(m·K)","also":[]},{"key":"nu","symbol":"\\nu","label":"Its kinematic viscosity","value":0.0000166,"unit":"m²/s","also":[]},{"key":"Pr","symbol":"Pr","label":"Its Prandtl number","value":0.706,"unit":"","also":[]},{"key":"g","symbol":"g","label":"Gravity (9.8 or 10 is also accepted)","value":9.81,"unit":"m/s²","also":[9.8,10.0]},{"key":"sigma","symbol":"\\sigma","label":"Stefan–Boltzmann constant","value":5.67e-8,"unit":"W/(m²·K⁴)","also":[]},{"key":"u","symbol":"u","label":"Air speed in your run 2, with the fan","value":1.5,"unit":"m/s","also":[]},{"key":"Q2","symbol":"Q_2","label":"Its power","value":2.775,"unit":"W","also":[]},{"key":"dT2","symbol":"\\Delta T_2","label":"Its mean temperature difference","value":15.1,"unit":"K","also":[]},{"key":"nu2","symbol":"\\nu_2","label":"Its kinematic viscosity","value":0.00001588,"unit":"m²/s","also":[]},{"key":"Gr2","symbol":"Gr_2","label":"Its Grashof number","value":177100.0,"unit":"","also":[]}],"unsteady":[],"tries":{"Q":[{"text":"2.77","value":2.77,"correct":true,"carried":false,"slip":null}],"A":[{"text":"0.0254","value":0.0254,"correct":false,"carried":false,"slip":"radius_for_diameter"}],"h":[{"text":"3.62","value":3.62,"correct":true,"carried":true,"slip":null}]}},"tests":{},"conclusion":"","conclusion_revision":0}');
INSERT INTO "attempts" VALUES('c498a7d6e9d0ef3598465c7d','sphere','5e6e9bc5d8a873b2','2','User 2','6GPD72P84EFWK9PB',7835521216259659545,6,2,5.0,0,'',1.79764552442598128318e+09,1.79764552454959440231e+09,'{"setup":{"number":2,"start_s":497844,"specimen":{"diameter_m":0.079,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":38.0,"fan_m_s":1.5},"trip_s":null,"mounted":0},"clock_s":995688,"runs":[{"number":1,"time_s":497844,"specimen":{"diameter_m":0.079,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":38.0,"current_a":0.44,"ambient_c":27.1,"fan_m_s":0.0,"t1_c":81.7,"t2_c":84.0,"t3_c":85.6,"t4_c":86.9,"t5_c":89.0},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":16.73,"convected":7.586,"radiated":8.712,"conducted":0.4271,"stored":9.095e-13}},{"number":2,"time_s":995688,"specimen":{"diameter_m":0.079,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":38.0,"current_a":0.44,"ambient_c":27.1,"fan_m_s":1.5,"t1_c":58.4,"t2_c":60.4,"t3_c":62.2,"t4_c":63.9,"t5_c":66.8},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":16.73,"convected":11.76,"radiated":4.722,"conducted":0.2447,"stored":7.685e-11}}],"runs_recorded":2,"sheet":{"run":{"number":1,"time_s":497844,"specimen":{"diameter_m":0.079,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"reading":{"voltage_v":38.0,"current_a":0.44,"ambient_c":27.1,"fan_m_s":0.0,"t1_c":81.7,"t2_c":84.0,"t3_c":85.6,"t4_c":86.9,"t5_c":89.0},"drift_k_min":0.0,"steady":true,"powers_w":{"supplied":16.73,"convected":7.586,"radiated":8.712,"conducted":0.4271,"stored":9.095e-13}},"givens":[{"key":"V","symbol":"V","label":"Voltage","value":38.0,"unit":"V","also":[]},{"key":"amps","symbol":"I","label":"Current","value":0.44,"unit":"A","also":[]},{"key":"T1","symbol":"T_1","label":"Thermocouple 1","value":81.7,"unit":"°C","also":[]},{"key":"T2","symbol":"T_2","label":"Thermocouple 2","value":84.0,"unit":"°C","also":[]},{"key":"T3","symbol":"T_3","label":"Thermocouple 3","value":85.6,"unit":"°C","also":[]},{"key":"T4","symbol":"T_4","label":"Thermocouple 4","value":86.9,"unit":"°C","also":[]},{"key":"T5","symbol":"T_5","label":"Thermocouple 5","value":89.0,"unit":"°C","also":[]},{"key":"Ta","symbol":"T_\\infty","label":"Air","value":27.1,"unit":"°C","also":[]},{"key":"D","symbol":"D","label":"Diameter","value":0.079,"unit":"m","also":[]},{"key":"eps","symbol":"\\varepsilon","label":"Emissivity of this finish","value":0.95,"unit":"","also":[]},{"key":"k","symbol":"k","label":"Air’s conductivity at your film temperature","value":0.02854,"unit":"W/(m·K)","also":[]},{"key":"nu","symbol":"\\nu","label":"Its kinematic viscosity","value":0.00001859,"unit":"m²/s","also":[]},{"key":"Pr","symbol":"Pr","label":"Its Prandtl number","value":0.704,"unit":"","also":[]},{"key":"g","symbol":"g","label":"Gravity (9.8 or 10 is also accepted)","value":9.81,"unit":"m/s²","also":[9.8,10.0]},{"key":"sigma","symbol":"\\sigma","label":"Stefan–Boltzmann constant","value":5.67e-8,"unit":"W/(m²·K⁴)","also":[]},{"key":"u","symbol":"u","label":"Air speed in your run 2, with the fan","value":1.5,"unit":"m/s","also":[]},{"key":"Q2","symbol":"Q_2","label":"Its power","value":16.72,"unit":"W","also":[]},{"key":"dT2","symbol":"\\Delta T_2","label":"Its mean temperature difference","value":35.2,"unit":"K","also":[]},{"key":"nu2","symbol":"\\nu_2","label":"Its kinematic viscosity","value":0.00001746,"unit":"m²/s","also":[]},{"key":"Gr2","symbol":"Gr_2","label":"Its Grashof number","value":1759000.0,"unit":"","also":[]}],"unsteady":[],"tries":{"Q":[{"text":"16.7","value":16.7,"correct":true,"carried":false,"slip":null}]}},"tests":{},"conclusion":"","conclusion_revision":0}');
CREATE TABLE counters (
	name TEXT NOT NULL, 
	count INTEGER NOT NULL, 
	expires_at DOUBLE NOT NULL, 
	CONSTRAINT pk_counters PRIMARY KEY (name)
);
CREATE TABLE holders (
	attempt_id TEXT NOT NULL, 
	holder TEXT NOT NULL, 
	CONSTRAINT pk_holders PRIMARY KEY (attempt_id, holder), 
	CONSTRAINT fk_holders_attempt_id FOREIGN KEY(attempt_id) REFERENCES attempts (id) ON DELETE CASCADE
);
INSERT INTO "holders" VALUES('71b427d109b5a4f0580596ca','learner:1c60b40d27274b7f5bef7d1eaa5f658d');
INSERT INTO "holders" VALUES('901b16c5cfb82f5abf3a2dc1','learner:50259fab33305590cfb43cc08e522a9f');
INSERT INTO "holders" VALUES('c498a7d6e9d0ef3598465c7d','learner:056dae865294659cc64d7c0c04aaebfe');
CREATE TABLE keys (
	id TEXT NOT NULL, 
	label TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at DOUBLE NOT NULL, 
	revoked_at DOUBLE, 
	CONSTRAINT pk_keys PRIMARY KEY (id), 
	CONSTRAINT uq_keys_digest UNIQUE (digest)
);
CREATE TABLE legs (
	attempt_id TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	setup TEXT NOT NULL, 
	trace TEXT, 
	path BLOB, 
	CONSTRAINT pk_legs PRIMARY KEY (attempt_id, number), 
	CONSTRAINT fk_legs_attempt_id FOREIGN KEY(attempt_id) REFERENCES attempts (id) ON DELETE CASCADE
);
INSERT INTO "legs" VALUES('71b427d109b5a4f0580596ca',1,'{"number":1,"start_s":0,"specimen":{"diameter_m":0.063,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":28.0,"fan_m_s":0.0},"trip_s":null,"mounted":0}','{"time_s":[0.0,592.0,2368.0,5328.0,9471.0,14799.0,21311.0,29006.0,37886.0,47949.0,59197.0,71628.0,85243.0,100042.0,116025.0,133193.0,151543.0,171078.0,191797.0,213700.0,236787.0,261057.0,286512.0,313150.0,340973.0,369979.0,400169.0,431544.0,464102.0,497844.0],"ambient_c":[20.6,20.5,20.5,20.6,20.6,20.6,20.5,20.5,20.5,20.5,20.5,20.6,20.5,20.5,20.5,20.5,20.4,20.5,20.6,20.5,20.5,20.6,20.5,20.5,20.5,20.5,20.5,20.5,20.6,20.5],"t1_c":[20.5,65.0,73.2,73.2,73.2,73.2,73.1,73.2,73.2,73.2,73.2,73.2,73.2,73.1,73.2,73.2,73.1,73.3,73.2,73.2,73.2,73.2,73.2,73.1,73.1,73.2,73.2,73.3,73.2,73.2],"t2_c":[20.7,66.5,75.1,75.1,75.1,75.2,75.2,75.1,75.1,75.1,75.1,75.1,75.2,75.1,75.1,75.1,75.1,75.2,75.1,75.1,75.1,75.1,75.1,75.1,75.1,75.2,75.2,75.2,75.1,75.1],"t3_c":[20.7,67.6,76.4,76.5,76.4,76.5,76.5,76.5,76.4,76.5,76.5,76.4,76.4,76.4,76.4,76.5,76.5,76.5,76.5,76.5,76.4,76.5,76.4,76.4,76.4,76.4,76.5,76.4,76.5,76.4],"t4_c":[20.6,68.3,77.6,77.7,77.6,77.6,77.6,77.6,77.6,77.6,77.6,77.7,77.6,77.6,77.7,77.6,77.6,77.7,77.5,77.6,77.5,77.6,77.7,77.6,77.5,77.6,77.6,77.6,77.6,77.6],"t5_c":[20.6,69.5,78.9,79.0,79.0,79.0,79.0,79.0,79.1,79.1,79.0,79.1,79.0,79.0,79.0,79.1,79.0,79.1,79.0,79.0,79.0,79.1,79.0,79.0,79.0,79.0,79.1,79.1,79.1,78.9]}',NULL);
INSERT INTO "legs" VALUES('71b427d109b5a4f0580596ca',2,'{"number":2,"start_s":497844,"specimen":{"diameter_m":0.063,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":28.0,"fan_m_s":1.5},"trip_s":null,"mounted":0}',NULL,NULL);
INSERT INTO "legs" VALUES('901b16c5cfb82f5abf3a2dc1',1,'{"number":1,"start_s":0,"specimen":{"diameter_m":0.045,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":15.0,"fan_m_s":0.0},"trip_s":null,"mounted":0}','{"time_s":[0.0,592.0,2368.0,5328.0,9471.0,14799.0,21311.0,29006.0,37886.0,47949.0,59197.0,71628.0,85243.0,100042.0,116025.0,133193.0,151543.0,171078.0,191797.0,213700.0,236787.0,261057.0,286512.0,313150.0,340973.0,369979.0,400169.0,431544.0,464102.0,497844.0],"ambient_c":[20.8,20.8,20.7,20.7,20.7,20.8,20.7,20.8,20.7,20.7,20.7,20.7,20.7,20.7,20.7,20.8,20.7,20.7,20.7,20.7,20.7,20.7,20.7,20.8,20.7,20.7,20.7,20.6,20.7,20.8],"t1_c":[20.8,44.8,49.6,49.5,49.6,49.6,49.6,49.6,49.6,49.5,49.5,49.6,49.5,49.5,49.6,49.6,49.6,49.6,49.6,49.6,49.6,49.6,49.6,49.6,49.6,49.6,49.6,49.6,49.5,49.6],"t2_c":[20.8,45.6,50.5,50.5,50.6,50.6,50.6,50.5,50.5,50.5,50.6,50.5,50.5,50.5,50.5,50.6,50.6,50.6,50.5,50.6,50.5,50.6,50.5,50.6,50.5,50.5,50.6,50.5,50.5,50.5],"t3_c":[20.6,45.8,50.9,50.9,50.9,50.8,50.9,50.9,50.9,51.0,50.9,50.9,50.9,51.0,50.9,50.9,50.9,50.9,50.9,50.9,50.9,50.9,50.9,50.9,50.9,51.0,50.9,50.9,50.9,50.9],"t4_c":[20.6,46.2,51.3,51.3,51.4,51.4,51.4,51.4,51.4,51.4,51.3,51.3,51.4,51.3,51.4,51.3,51.3,51.3,51.4,51.3,51.4,51.4,51.4,51.4,51.4,51.4,51.4,51.4,51.4,51.3],"t5_c":[20.8,46.8,52.1,52.1,52.2,52.1,52.1,52.1,52.0,52.0,52.1,52.1,52.1,52.1,52.1,52.1,52.1,52.1,52.1,52.1,52.1,52.1,52.0,52.0,52.0,52.1,52.0,52.0,52.1,52.1]}',NULL);
INSERT INTO "legs" VALUES('901b16c5cfb82f5abf3a2dc1',2,'{"number":2,"start_s":497844,"specimen":{"diameter_m":0.045,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":15.0,"fan_m_s":1.5},"trip_s":null,"mounted":0}',NULL,NULL);
INSERT INTO "legs" VALUES('c498a7d6e9d0ef3598465c7d',1,'{"number":1,"start_s":0,"specimen":{"diameter_m":0.079,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":38.0,"fan_m_s":0.0},"trip_s":null,"mounted":0}','{"time_s":[0.0,592.0,2368.0,5328.0,9471.0,14799.0,21311.0,29006.0,37886.0,47949.0,59197.0,71628.0,85243.0,100042.0,116025.0,133193.0,151543.0,171078.0,191797.0,213700.0,236787.0,261057.0,286512.0,313150.0,340973.0,369979.0,400169.0,431544.0,464102.0,497844.0],"ambient_c":[27.2,27.1,27.0,27.0,27.1,27.0,27.1,27.1,27.0,27.1,27.1,27.1,27.0,27.0,27.0,27.1,27.1,27.1,27.1,27.1,27.1,27.1,27.1,27.1,27.0,27.0,27.0,27.0,27.1,27.1],"t1_c":[26.8,73.0,81.7,81.7,81.7,81.8,81.6,81.6,81.7,81.7,81.6,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.7,81.6,81.6,81.8,81.7],"t2_c":[27.0,74.8,84.0,84.0,84.0,84.0,84.0,84.0,84.0,84.0,84.0,84.0,84.0,84.1,84.0,84.1,84.1,84.0,84.1,84.1,84.0,84.0,84.0,84.0,84.0,84.1,84.1,84.0,84.0,84.0],"t3_c":[27.1,76.0,85.6,85.6,85.5,85.6,85.6,85.5,85.6,85.5,85.6,85.6,85.6,85.5,85.6,85.6,85.6,85.5,85.5,85.6,85.6,85.6,85.6,85.5,85.6,85.5,85.6,85.6,85.5,85.6],"t4_c":[26.9,76.8,86.9,86.9,87.0,87.0,86.9,86.9,87.0,87.0,86.9,87.0,86.9,86.9,87.0,87.0,87.0,86.9,87.0,86.9,87.0,86.9,86.9,87.0,86.9,86.9,86.9,87.0,87.0,86.9],"t5_c":[26.9,78.3,89.0,89.0,89.0,89.0,89.0,88.9,89.0,89.0,89.0,89.0,89.0,89.0,89.0,89.0,89.1,89.0,89.0,89.0,88.9,88.9,89.0,89.0,89.0,89.0,88.9,88.9,88.9,89.0]}',NULL);
INSERT INTO "legs" VALUES('c498a7d6e9d0ef3598465c7d',2,'{"number":2,"start_s":497844,"specimen":{"diameter_m":0.079,"wall_thickness_m":0.0015,"material":"stainless_steel","finish":"black"},"controls":{"on":true,"voltage_v":38.0,"fan_m_s":1.5},"trip_s":null,"mounted":0}',NULL,NULL);
CREATE TABLE outbox (
	attempt_id TEXT NOT NULL, 
	platform_id TEXT NOT NULL, 
	deployment_id TEXT NOT NULL, 
	line_item TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	sent_revision INTEGER NOT NULL, 
	not_before DOUBLE NOT NULL, 
	stamp DOUBLE NOT NULL, 
	failures INTEGER NOT NULL, 
	refused BOOLEAN NOT NULL, 
	problem TEXT, 
	CONSTRAINT pk_outbox PRIMARY KEY (attempt_id), 
	CONSTRAINT fk_outbox_attempt_id FOREIGN KEY(attempt_id) REFERENCES attempts (id) ON DELETE CASCADE, 
	CONSTRAINT fk_outbox_platform_id FOREIGN KEY(platform_id) REFERENCES platforms (id) ON DELETE CASCADE
);
INSERT INTO "outbox" VALUES('71b427d109b5a4f0580596ca','93ef9e008a97','1','https://lms.example/lineitems/1/lineitem?type_id=7',23,23,0.0,1.79764552429012608525e+09,0,0,NULL);
INSERT INTO "outbox" VALUES('901b16c5cfb82f5abf3a2dc1','93ef9e008a97','1','https://lms.example/lineitems/1/lineitem?type_id=7',2,2,0.0,1.79764552429142785068e+09,0,0,NULL);
INSERT INTO "outbox" VALUES('c498a7d6e9d0ef3598465c7d','93ef9e008a97','2','https://lms.example/lineitems/1/lineitem?type_id=7',1,1,1.79764552567032575604e+09,1.79764552455461907383e+09,0,0,NULL);
CREATE TABLE platforms (
	id TEXT NOT NULL, 
	issuer TEXT NOT NULL, 
	client_id TEXT NOT NULL, 
	registration TEXT NOT NULL, 
	CONSTRAINT pk_platforms PRIMARY KEY (id), 
	CONSTRAINT uq_platforms_issuer UNIQUE (issuer, client_id)
);
INSERT INTO "platforms" VALUES('93ef9e008a97','https://canvas.instructure.com','stored','{"issuer":"https://canvas.instructure.com","client_id":"stored","auth_url":"https://lms.example/auth","token_url":"https://lms.example/token","jwks_url":"https://lms.example/jwks","token_audience":null,"deployments":["1","2"],"other_urls":[]}');
CREATE TABLE secrets (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_secrets PRIMARY KEY (name)
);
CREATE INDEX ix_counters_expires_at ON counters (expires_at);
CREATE INDEX ix_attempts_in_order ON attempts (assignment_id, id);
CREATE INDEX ix_holders_holder ON holders (holder);
CREATE INDEX ix_outbox_line_item ON outbox (line_item);
COMMIT;
