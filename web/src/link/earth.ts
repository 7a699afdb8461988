// The routes that concern the robot's place on the Earth, as docs/gnss.md describes them.

import { request } from "./api";
import type { Degrees, KnownPoint, Pinned, Position } from "./protocol";

export const earth = {
  /** Reads typed coordinates. With `locate`, `at` is where they lie in the world frame. */
  read: (text: string, locate: boolean) =>
    request<Degrees & { at?: Position }>(
      "GET",
      `/coordinates?locate=${locate}&text=${encodeURIComponent(text)}`,
    ),
  placeSite: (lease: string, points: KnownPoint[]) =>
    request("PUT", "/site/anchor", { lease, body: { points } }),
  unplaceSite: (lease: string) => request("DELETE", "/site/anchor", { lease }),
};

/** Returns points as a request takes them: in degrees if every one was given so, and otherwise in metres. */
export function asGiven<T extends Pinned>(points: readonly T[]) {
  const inDegrees = points.every(({ pin }) => pin);
  return points.map(({ x, y, pin, ...rest }) => ({ ...rest, ...(inDegrees ? pin : { x, y }) }));
}
