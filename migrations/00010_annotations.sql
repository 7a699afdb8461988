-- +goose Up
-- The places, waypoint lists and zones of a mission that was placed on the Earth, as they stood when they last changed.
-- The site's own may change or go afterwards, and the mission's exports must not.
CREATE TABLE annotations (
    mission INTEGER NOT NULL REFERENCES missions ON DELETE CASCADE,
    time    INTEGER NOT NULL,
    list    TEXT    NOT NULL, -- JSON, in the world frame
    PRIMARY KEY (mission)
) STRICT, WITHOUT ROWID;
