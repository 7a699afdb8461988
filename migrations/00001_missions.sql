-- Every `time` is in nanoseconds on the robot's clock. Places are in the world frame.

-- +goose Up
CREATE TABLE missions (
    id       INTEGER PRIMARY KEY AUTOINCREMENT, -- never reused, so a link cannot come to mean another mission
    status   TEXT    NOT NULL CHECK (status IN ('running', 'finished', 'interrupted')),
    started  INTEGER NOT NULL,                  -- nanoseconds since 1970, on the server's clock
    duration INTEGER NOT NULL DEFAULT 0,        -- nanoseconds from the first pose to the last
    distance REAL    NOT NULL DEFAULT 0,
    outcome  TEXT    NOT NULL DEFAULT '',
    dropped  INTEGER NOT NULL DEFAULT 0,        -- records that a slow or full disk lost
    source   TEXT    NOT NULL,
    world    TEXT    NOT NULL,
    robot    TEXT    NOT NULL,                  -- JSON
    cell     REAL    NOT NULL,
    origin_x REAL    NOT NULL,
    origin_y REAL    NOT NULL
) STRICT;

CREATE TABLE poses (
    mission     INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    time        INTEGER NOT NULL,
    x           REAL    NOT NULL,
    y           REAL    NOT NULL,
    z           REAL    NOT NULL,
    qx          REAL    NOT NULL,
    qy          REAL    NOT NULL,
    qz          REAL    NOT NULL,
    qw          REAL    NOT NULL,
    speed       REAL    NOT NULL,
    uncertainty REAL    NOT NULL,
    PRIMARY KEY (mission, time)
) STRICT, WITHOUT ROWID;

CREATE TABLE events (
    id      INTEGER PRIMARY KEY, -- orders the events of one moment
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    time    INTEGER NOT NULL,
    kind    TEXT    NOT NULL,
    text    TEXT    NOT NULL
) STRICT;
CREATE INDEX events_by_time ON events (mission, time);

-- A row each time the goal or the route to it changes.
CREATE TABLE routes (
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    time    INTEGER NOT NULL,
    goal_x  REAL    NOT NULL,
    goal_y  REAL    NOT NULL,
    length  REAL    NOT NULL,
    cost    REAL    NOT NULL,
    worst   REAL    NOT NULL,
    points  BLOB    NOT NULL,
    PRIMARY KEY (mission, time)
) STRICT;

-- A row for each era in which a tile changed, holding its last state in that era.
CREATE TABLE tiles (
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    x       INTEGER NOT NULL,
    y       INTEGER NOT NULL,
    era     INTEGER NOT NULL,
    time    INTEGER NOT NULL,
    cells   BLOB    NOT NULL,
    PRIMARY KEY (mission, x, y, era)
) STRICT;
