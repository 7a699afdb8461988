// The routes for waypoints, zones, limits and photos, as docs/tasks.md describes them.

import { API, request } from "./api";
import { asGiven } from "./earth";
import type { Annotation, GroundLimits, Photo, Pinned, Placement, Waypoint } from "./protocol";

export const tasks = {
  tour: (lease: string, waypoints: Waypoint[], frame: string) =>
    request("PUT", "/waypoints", { lease, body: { waypoints: asGiven(waypoints), frame } }),
  returnToStart: (lease: string) => request("POST", "/return", { lease }),

  lists: () => request<{ lists: Annotation[] }>("GET", "/waypoint-lists"),
  saveList: (name: string, points: Waypoint[], frame: string) =>
    request("POST", "/waypoint-lists", { body: { name, points: asGiven(points), frame } }),
  deleteList: (id: number) => request("DELETE", `/waypoint-lists/${id}`),

  zones: () => request<{ zones: Annotation[] }>("GET", "/zones"),
  addZone: (lease: string, name: string, points: Pinned[], frame: string, inside: boolean) =>
    request("POST", "/zones", { lease, body: { name, points: asGiven(points), frame, inside } }),
  deleteZone: (lease: string, id: number) => request("DELETE", `/zones/${id}`, { lease }),
  align: (lease: string, frame: string, body: Placement) =>
    request("POST", `/frames/${frame}/align`, { lease, body }),

  setLimits: (lease: string, body: GroundLimits) => request("PATCH", "/limits", { lease, body }),
  clearMap: (lease: string) => request("DELETE", "/map", { lease }),
  confirmGround: (lease: string) => request("POST", "/map/confirm-ground", { lease }),

  record: () => request("POST", "/record"),
  photos: () => request<{ photos: Photo[] }>("GET", "/photos"),
  takePhoto: () => request("POST", "/photos"),
  deletePhoto: (id: number) => request("DELETE", `/photos/${id}`),
};

export const photoFile = ({ id }: Photo) => `${API}/photos/${id}`;
