// The routes of stored missions, as docs/missions.md describes them.
// Each "at" is in seconds from a mission's first pose.

import { API, ApiError, request } from "./api";
import type { Labels, Mission, MissionPage, PastMoment, PastSite, Photo, Plots, Timeline } from "./protocol";
import { decodeTiles } from "./tiles";

const TIMEOUT_MS = 60_000;
const TIME_ZONE = encodeURIComponent(new Intl.DateTimeFormat().resolvedOptions().timeZone);

export type Format = "zip" | "mcap" | "csv" | "tum" | "geojson" | "gpx" | "geotiff";

const get = <T>(path: string) => request<T>("GET", `/missions${path}`, { timeoutMs: TIMEOUT_MS });

async function file(path: string): Promise<Blob> {
  const response = await fetch(`${API}/missions${path}`, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new ApiError(response.status, (await response.json()).detail);
  return response.blob();
}

export const missions = {
  page: (words: string, limit: number, before?: number) =>
    get<MissionPage>(
      `?limit=${limit}&q=${encodeURIComponent(words)}&zone=${TIME_ZONE}${before ? `&before=${before}` : ""}`,
    ),
  one: (id: number) => get<Mission>(`/${id}`),
  label: (id: number, labels: Partial<Labels>) =>
    request<Mission>("PATCH", `/missions/${id}`, { body: labels }),
  remove: (id: number) => request("DELETE", `/missions/${id}`, { timeoutMs: TIMEOUT_MS }),
  timeline: (id: number) => get<Timeline>(`/${id}/timeline`),
  photos: (id: number) => request<{ photos: Photo[] }>("GET", `/photos?mission=${id}`),
  site: (id: number, level: number) => get<{ site: PastSite | null }>(`/${id}/site?level=${level}`),
  plots: (id: number) => get<Plots>(`/${id}/plots`),
  moment: (id: number, at: number) => get<PastMoment>(`/${id}/moment?at=${at}`),
  frame: (id: number, at: number) => file(`/${id}/frame?at=${at}`),
  tiles: async (id: number, ids: number[]) => decodeTiles(await file(`/${id}/tiles?ids=${ids}`)),
  exportLink: (id: number, format: Format) => `${API}/missions/${id}/export?format=${format}`,
  /** A running mission's link changes now and then, so that its picture is drawn again. */
  thumbnailLink: ({ id, status, duration }: Mission) =>
    `${API}/missions/${id}/thumbnail${status === "running" ? `?${Math.floor(duration / 30)}` : ""}`,
};
