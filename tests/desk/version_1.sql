BEGIN TRANSACTION;
CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
INSERT INTO "facts" VALUES('source 222f5cc5b7671f5d','{"first_try": null, "last_try": null, "last_success": null, "last_delivery": null, "cursor": "2031-03-01T00:00:00Z", "due": null, "failures": 0, "error": null, "was_refused": false}');
CREATE TABLE outbox (
    id TEXT NOT NULL, channel TEXT NOT NULL, made REAL NOT NULL, alert TEXT NOT NULL,
    tries INTEGER NOT NULL DEFAULT 0, due REAL NOT NULL, sent REAL, error TEXT, PRIMARY KEY (id, channel)
);
INSERT INTO "outbox" VALUES('1','channel',1930089600.0,'{"id": "1", "text": "New red"}',2,1930089602.0,NULL,'the server answered HTTP 503');
CREATE TABLE requests (account TEXT NOT NULL, time REAL NOT NULL);
INSERT INTO "requests" VALUES('account',1930089600.0);
COMMIT;
PRAGMA user_version = 1;
