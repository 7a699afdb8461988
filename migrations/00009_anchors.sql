-- +goose Up
-- Where a mission's world frame lay on the Earth. That frame drifts, so there is a row each time it has moved.
CREATE TABLE anchors (
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    time    INTEGER NOT NULL,
    lat     REAL    NOT NULL, -- of the frame's origin, in degrees on WGS84
    lon     REAL    NOT NULL,
    alt     REAL    NOT NULL,
    heading REAL    NOT NULL, -- of its x axis, in radians clockwise from north
    PRIMARY KEY (mission, time)
) STRICT, WITHOUT ROWID;

-- A third kind of sketch, which SQLite can allow only in a new table.
CREATE TABLE new_sketches (
    id     INTEGER PRIMARY KEY AUTOINCREMENT,
    kind   TEXT    NOT NULL CHECK (kind IN ('waypoint list', 'zone', 'geofence')),
    name   TEXT    NOT NULL,
    frame  TEXT    NOT NULL,
    saved  INTEGER NOT NULL, -- nanoseconds since 1970, on the server's clock
    points TEXT    NOT NULL  -- JSON
) STRICT;
INSERT INTO new_sketches SELECT * FROM sketches;
DROP TABLE sketches;
ALTER TABLE new_sketches RENAME TO sketches;
