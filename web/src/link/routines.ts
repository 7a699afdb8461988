// The routes for routines, their teaching and their reports. Every position here is in the site frame.

import { API, request } from "./api";
import type { components } from "./schema";
import { pathName } from "./sites";

type Schemas = components["schemas"];

export type Routine = Schemas["Routine"] & { name: string };
export type Listing = Omit<Schemas["RoutineList"], "routines"> & { routines: Routine[] };
export type Step = Schemas["RoutineStep"];
export type Schedule = Schemas["Schedule"];
export type RoutinePreview = Schemas["RoutinePreview"];
export type Progress = Schemas["RoutineState"];
export type Run = Schemas["RunSummary"];
export type Report = Schemas["Report"];
export type Sighting = Schemas["Sighting"];
export type View = Schemas["View"];

const path = (name: string) => `/routines/${pathName(name)}`;
const query = ({ stop, label }: View) => new URLSearchParams({ stop, label });

export const routines = {
  list: () => request<Listing>("GET", "/routines"),
  find: (name: string) => request<Routine>("GET", path(name)),
  save: (lease: string, body: Routine) => request("PUT", path(body.name), { lease, body }),
  delete: (lease: string, name: string) => request("DELETE", path(name), { lease }),
  preview: (name: string) => request<RoutinePreview>("GET", `${path(name)}/preview`),
  run: (lease: string, name: string, unattended: boolean) =>
    request("POST", `${path(name)}/run`, { lease, body: { unattended } }),

  setTimeZone: (lease: string, time_zone: string) =>
    request("PUT", "/site/time_zone", { lease, body: { time_zone } }),
  armSchedules: (lease: string) => request("POST", "/schedules/arm", { lease }),
  disarmSchedules: () => request("POST", "/schedules/disarm"),

  teach: (lease: string, name: string) => request("POST", "/teaching", { lease, body: { name } }),
  addStop: (lease: string, name: string) => request("POST", "/teaching/stops", { lease, body: { name } }),
  finishTeaching: (lease: string) => request<Routine>("POST", "/teaching/finish", { lease }),
  discardTeaching: (lease: string) => request("DELETE", "/teaching", { lease }),

  runs: (name: string) => request<{ runs: Run[] }>("GET", `${path(name)}/runs`),
  report: (mission: number) => request<Report>("GET", `/missions/${mission}/report`),
  history: (name: string, view: View) =>
    request<{ photos: Sighting[] }>("GET", `${path(name)}/history?${query(view)}`),
  setReference: (lease: string, name: string, view: View, photo: number) =>
    request("PUT", `${path(name)}/reference`, { lease, body: { ...view, photo } }),

  referenceLink: (name: string, view: View) => `${API}${path(name)}/reference?${query(view)}`,
  photoLink: (photo: number) => `${API}/photos/${photo}`,
  mapLink: (mission: number) => `${API}/missions/${mission}/map.png`,
  downloadLink: (mission: number) => `${API}/missions/${mission}/report.html`,
};
