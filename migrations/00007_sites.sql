-- +goose Up
-- A place that Cairn remembers.
CREATE TABLE sites (
    id       INTEGER PRIMARY KEY AUTOINCREMENT,
    name     TEXT    NOT NULL UNIQUE,
    frame    TEXT    NOT NULL UNIQUE, -- its zones and waypoint lists are the sketches of this frame
    used     INTEGER NOT NULL, -- nanoseconds since 1970, on the server's clock
    settings TEXT    NOT NULL, -- JSON: d_max, beta and the terrain limits
    manifest BLOB    NOT NULL  -- the pose graph; see package internal/nav/site
) STRICT;

-- The signatures and submaps that a manifest names. A row never changes.
CREATE TABLE site_parts (
    site   INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    serial INTEGER NOT NULL,
    data   BLOB    NOT NULL,
    UNIQUE (site, serial)
) STRICT;

-- The site that each robot last used, and will open again.
CREATE TABLE last_sites (
    robot TEXT    PRIMARY KEY,
    site  INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE
) STRICT;

-- Named poses, in the site frame.
CREATE TABLE places (
    site          INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE,
    name          TEXT    NOT NULL,
    x             REAL    NOT NULL,
    y             REAL    NOT NULL,
    yaw           REAL,
    tolerance     REAL    NOT NULL, -- 0 for the default, as is the next
    yaw_tolerance REAL    NOT NULL,
    UNIQUE (site, name)
) STRICT;

-- The site that a mission was driven in. Its series site.x, site.y and site.yaw tell where.
CREATE TABLE site_missions (
    mission INTEGER PRIMARY KEY REFERENCES missions ON DELETE CASCADE,
    site    INTEGER NOT NULL REFERENCES sites ON DELETE CASCADE
) STRICT;
