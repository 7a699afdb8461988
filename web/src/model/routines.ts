// The site's routines: keeping them fresh, teaching them and running them.

import { computed, signal } from "@preact/signals";
import { type Listing, type RoutinePreview, routines } from "../link/routines";
import { newestOnly, pause } from "../link/throttle";
import { control } from "./control";
import { propose } from "./draft";
import { link, state } from "./live";
import { attempt } from "./notice";
import { prepare } from "./orders";
import { siteStatus } from "./site";
import { setTool } from "./tool";

const RETRY_MS = 2000;

export const listing = signal<Listing | null>(null);
export const allRoutines = computed(() => listing.value?.routines ?? []);

/** The name of the routine that is open in the panel, and drawn on the map. */
export const openName = signal<string | null>(null);
export const opened = computed(() => allRoutines.value.find(({ name }) => name === openName.value));
/** The way that the open routine would take. Null until that is known. */
export const outlook = signal<RoutinePreview | null>(null);

/** The run that is under way, or holds. */
export const currentRun = computed(() => (state.value?.routine?.over === false ? state.value.routine : null));

/** The mission of the run whose outcome the operator has put away. */
export const dismissedRun = signal<number | null>(null);

const fetchListing = newestOnly(async () => {
  if (link.peek() !== "live") return;
  try {
    listing.value = await routines.list();
  } catch {
    await pause(RETRY_MS);
    fetchListing();
  }
});

const fetchOutlook = newestOnly(async () => {
  const name = openName.peek();
  const found =
    name && siteStatus.peek() === "localized" ? await routines.preview(name).catch(() => null) : null;
  if (name === openName.peek()) outlook.value = found;
});

export function keepRoutinesFresh() {
  const revision = computed(
    () => `${link.value} ${state.value?.frame} ${siteStatus.value} ${state.value?.revision}`,
  );
  revision.subscribe(() => fetchListing());
  computed(() => JSON.stringify(opened.value) + revision.value).subscribe(
    () => opened.peek() && fetchOutlook(),
  );
  openName.subscribe(() => {
    outlook.value = null;
  });
  // Any later order puts the outcome away too.
  state.subscribe((now) => {
    if (now?.routine?.over && now.mode !== "idle") dismissedRun.value = now.routine.mission;
  });
}

export function run(name: string, unattended: boolean) {
  setTool(null);
  propose(null);
  return attempt("run the routine", async () => routines.run(await prepare(), name, unattended));
}

export const deleteRoutine = (name: string) =>
  attempt("delete the routine", async () => routines.delete(await control(), name));

export const armSchedules = () =>
  attempt("arm for schedules", async () => routines.armSchedules(await prepare()));
export const disarmSchedules = () => attempt("disarm the schedules", routines.disarmSchedules);

export const setTimeZone = (zone: string) =>
  attempt("set the time zone", async () => routines.setTimeZone(await control(), zone));

export const teach = (name: string) =>
  attempt("begin teaching", async () => routines.teach(await control(), name));
export const addStop = (name: string) =>
  attempt("add the stop", async () => routines.addStop(await control(), name));
export const discardTeaching = () =>
  attempt("discard it", async () => routines.discardTeaching(await control()));

export const finishTeaching = () =>
  attempt("save the routine", async () => {
    openName.value = (await routines.finishTeaching(await control())).name;
  });
