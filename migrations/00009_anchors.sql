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
