// The routes for sites and their places. Every position here is in the site frame.

import { ApiError, request } from "./api";
import type { Place, Position, PriorPicture, SiteEntry, SitePicture, Waypoint } from "./protocol";

const PICTURE_TIMEOUT_MS = 60_000;

/** Escapes a name for a path. */
export function pathName(name: string): string {
  // A browser would read these as steps in the path, however they were escaped.
  if (/^\.\.?$/.test(name)) throw new ApiError(422, "a name needs more than dots");
  return encodeURIComponent(name);
}

const placePath = (name: string) => `/places/${pathName(name)}`;

export const sites = {
  list: () => request<{ sites: SiteEntry[] }>("GET", "/sites"),
  hint: (lease: string, body: Position & { level: number }) => request("POST", "/site/hint", { lease, body }),
  /** The answer has no PNG if the version is still the one that the page has. */
  picture: (level: number, have: string) =>
    request<{ picture: SitePicture | null }>("GET", `/site/picture?level=${level}&have=${have}`, {
      timeoutMs: PICTURE_TIMEOUT_MS,
    }),
  prior: (have: string) =>
    request<{ prior: PriorPicture | null }>("GET", `/map/prior?have=${have}`, {
      timeoutMs: PICTURE_TIMEOUT_MS,
    }),

  places: () => request<{ places: Place[] }>("GET", "/places"),
  /** Without a position, the place is where the robot stands. */
  savePlace: (lease: string, name: string, at?: Waypoint & { level?: number }) =>
    request("PUT", placePath(name), { lease, body: at ?? {} }),
  deletePlace: (lease: string, name: string) => request("DELETE", placePath(name), { lease }),
};
