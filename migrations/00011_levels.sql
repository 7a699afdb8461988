-- +goose Up
-- A site has levels. The sketches of any level but 0 have the site's frame, an @ and the level's number.
ALTER TABLE places ADD COLUMN level INTEGER NOT NULL DEFAULT 0;
