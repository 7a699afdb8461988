-- Every date is in nanoseconds since 1970, on the server's clock.

-- +goose Up
CREATE TABLE routines (
    site       INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    name       TEXT    NOT NULL,
    definition TEXT    NOT NULL, -- JSON, as the API has it
    settled    INTEGER NOT NULL, -- the date up to which its scheduled runs have been started, or recorded as missed
    UNIQUE (site, name)
) STRICT;

-- What a routine's photos are compared with. They outlast the missions.
CREATE TABLE routine_references (
    site    INTEGER NOT NULL,
    routine TEXT    NOT NULL,
    stop    TEXT    NOT NULL,
    label   TEXT    NOT NULL,
    jpeg    BLOB    NOT NULL,
    UNIQUE (site, routine, stop, label),
    FOREIGN KEY (site, routine) REFERENCES routines (site, name) ON DELETE CASCADE
) STRICT;

-- Scheduled runs that did not start.
CREATE TABLE routine_misses (
    site    INTEGER NOT NULL,
    routine TEXT    NOT NULL,
    due     INTEGER NOT NULL,
    code    TEXT    NOT NULL,
    reason  TEXT    NOT NULL,
    FOREIGN KEY (site, routine) REFERENCES routines (site, name) ON DELETE CASCADE
) STRICT;
CREATE INDEX routine_misses_by_date ON routine_misses (site, routine, due);

CREATE TABLE site_time_zones (
    site INTEGER PRIMARY KEY REFERENCES sites ON DELETE CASCADE,
    zone TEXT    NOT NULL -- its IANA name
) STRICT;

-- A mission that is a run of a routine has one row.
CREATE TABLE reports (
    mission INTEGER PRIMARY KEY REFERENCES missions ON DELETE CASCADE,
    time    INTEGER NOT NULL, -- when the run began, on the robot's clock
    frame   TEXT    NOT NULL, -- the site's, which still tells it from others in a mission that has been imported
    routine TEXT    NOT NULL,
    open    INTEGER NOT NULL, -- whether the run may go on
    report  TEXT    NOT NULL  -- JSON
) STRICT;
CREATE INDEX reports_by_routine ON reports (frame, routine);
