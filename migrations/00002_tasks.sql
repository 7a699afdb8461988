-- A `frame` names the world frame of one run of a server, on one level. Places
-- in different frames have nothing to do with each other.

-- +goose Up
-- What operators have drawn on the map. It belongs to no mission.
CREATE TABLE sketches (
    id     INTEGER PRIMARY KEY AUTOINCREMENT,
    kind   TEXT    NOT NULL CHECK (kind IN ('waypoint list', 'zone')),
    name   TEXT    NOT NULL,
    frame  TEXT    NOT NULL,
    saved  INTEGER NOT NULL, -- nanoseconds since 1970, on the server's clock
    points TEXT    NOT NULL  -- JSON
) STRICT;

CREATE TABLE photos (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    frame   TEXT    NOT NULL,
    time    INTEGER NOT NULL,
    x       REAL    NOT NULL, -- where the robot stood
    y       REAL    NOT NULL,
    z       REAL    NOT NULL,
    yaw     REAL    NOT NULL,
    width   INTEGER NOT NULL,
    height  INTEGER NOT NULL,
    jpeg    BLOB    NOT NULL
) STRICT;
CREATE INDEX photos_by_mission ON photos (mission);
