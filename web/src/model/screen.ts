// Which screen is open, from the address, so that links and Back work.

import { computed, signal } from "@preact/signals";
import { link } from "./live";

export const screens = {
  map: "#/",
  missions: "#/missions",
  reports: "#/reports",
  load: "#/load",
  calibration: "#/calibration",
} as const;

/** Returns the address of a mission, or of one moment of it. */
export const reviewLink = (id: number, at?: number) =>
  `${screens.missions}/${id}${at === undefined ? "" : `?at=${Number(at.toFixed(3))}`}`;

/** The addresses of a run's report, of a routine's runs, and of the photos of one of its stops. */
export const reportLink = (mission: number) => `${screens.reports}?mission=${mission}`;
export const runsLink = (routine: string) => `${screens.reports}?${new URLSearchParams({ routine })}`;
export const historyLink = (routine: string, view: { stop: string; label: string }) =>
  `${screens.reports}?${new URLSearchParams({ routine, ...view })}`;

/** The server shows the console at a sign-in link's address only if it has refused that link. */
export const isRefusedLink = location.pathname.startsWith("/link");

const WANTED_HASH_KEY = "cairn.wanted";

/**
 * Each navigation makes a new wrapper object, so that it is noticed even if the hash looks unchanged: a
 * review rewrites the address without updating this signal.
 */
const address = signal({ hash: location.hash });

export const screen = computed<keyof typeof screens>(
  () =>
    (["missions", "reports", "load", "calibration"] as const).find((name) =>
      address.value.hash.startsWith(screens[name]),
    ) ?? "map",
);

/** The mission that is open, and the moment that its address named. */
export const reviewed = computed(() => {
  const [, id, at] = /^#\/missions\/(\d{1,15})\/?(?:\?at=(\d+(?:\.\d+)?))?$/.exec(address.value.hash) ?? [];
  return id ? { id: Number(id), at: at ? Number(at) : Number.POSITIVE_INFINITY } : null;
});

/** What the address of a report asks for. */
export const reported = computed(() => {
  const query = new URLSearchParams(address.value.hash.split("?")[1]);
  const label = query.get("label");
  const view = label === null ? null : { stop: query.get("stop") ?? "", label };
  return { mission: Number(query.get("mission")), routine: query.get("routine") ?? "", view };
});

addEventListener("hashchange", () => {
  address.value = { hash: location.hash };
});

/** Signing in leads to the map, perhaps in another tab. This leads on to the address that was wanted. */
export function returnAfterSigningIn() {
  const wanted = localStorage.getItem(WANTED_HASH_KEY);
  if (wanted && !location.hash) location.replace(wanted);
  computed(() => [link.value, address.value.hash] as const).subscribe(([now, hash]) => {
    if (now === "signed out" && hash) localStorage.setItem(WANTED_HASH_KEY, hash);
    if (now === "live") localStorage.removeItem(WANTED_HASH_KEY);
  });
}
