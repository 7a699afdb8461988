-- What it takes to find a mission again, and to see any moment of it.

-- +goose Up
ALTER TABLE missions ADD COLUMN name       TEXT    NOT NULL DEFAULT '';
ALTER TABLE missions ADD COLUMN notes      TEXT    NOT NULL DEFAULT '';
ALTER TABLE missions ADD COLUMN robot_file TEXT    NOT NULL DEFAULT ''; -- without its secrets; empty for a preset
ALTER TABLE missions ADD COLUMN raw        INTEGER NOT NULL DEFAULT 0;  -- whether it has readings
ALTER TABLE missions ADD COLUMN partial    INTEGER NOT NULL DEFAULT 0;  -- while it is being imported or deleted
ALTER TABLE routes   ADD COLUMN status     TEXT    NOT NULL DEFAULT 'active'; -- of the goal

-- A row each time the map starts afresh, from the mission's first.
CREATE TABLE editions (
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    edition INTEGER NOT NULL,
    time    INTEGER NOT NULL,
    PRIMARY KEY (mission, edition)
) STRICT;
INSERT INTO editions SELECT mission, 0, min(time) FROM tiles GROUP BY mission;

-- A row for each state of a tile that is kept. An era is when the row was
-- begun, and the time is when it was last brought up to date.
ALTER TABLE tiles RENAME TO old_tiles;
CREATE TABLE tiles (
    id      INTEGER PRIMARY KEY,
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    edition INTEGER NOT NULL,
    x       INTEGER NOT NULL,
    y       INTEGER NOT NULL,
    era     INTEGER NOT NULL,
    time    INTEGER NOT NULL,
    cells   BLOB    NOT NULL,
    UNIQUE (mission, edition, x, y, era)
) STRICT;
INSERT INTO tiles SELECT NULL, mission, 0, x, y, era, time, cells FROM old_tiles;
DROP TABLE old_tiles;
CREATE INDEX tiles_by_time ON tiles (mission, time, edition, x, y);

-- Any named figure that changes with time.
CREATE TABLE series (
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    name    TEXT    NOT NULL,
    time    INTEGER NOT NULL,
    value   REAL, -- null while it is not known
    PRIMARY KEY (mission, name, time)
) STRICT, WITHOUT ROWID;

-- A row each time the keep-out zones in force change.
CREATE TABLE zones (
    mission  INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    time     INTEGER NOT NULL,
    outlines TEXT    NOT NULL, -- JSON: the corners of each
    PRIMARY KEY (mission, time)
) STRICT;

-- What the camera saw.
CREATE TABLE frames (
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    time    INTEGER NOT NULL,
    jpeg    BLOB    NOT NULL,
    PRIMARY KEY (mission, time)
) STRICT;

-- The sensors' readings as ROS 2 messages, a commit's worth in a row.
CREATE TABLE readings (
    id       INTEGER PRIMARY KEY,
    mission  INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    messages BLOB    NOT NULL
) STRICT;
CREATE INDEX readings_by_mission ON readings (mission);

-- Drawn when it is first asked for.
CREATE TABLE thumbnails (
    mission INTEGER PRIMARY KEY REFERENCES missions ON DELETE CASCADE,
    png     BLOB    NOT NULL
) STRICT;
