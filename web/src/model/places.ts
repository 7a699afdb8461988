// Naming the places of a site, and going to them.

import { computed, signal } from "@preact/signals";
import type { Arrival, Place, Position, Waypoint } from "../link/protocol";
import { sites } from "../link/sites";
import { control, mayOrder } from "./control";
import { propose } from "./draft";
import { onLevel, showLevel } from "./level";
import { attempt, notice } from "./notice";
import { places } from "./saved";
import { turnedBy } from "./shape";
import { isSeeking, toSite, toWorld, worldInSite } from "./site";
import { setTool, type Tool, tool } from "./tool";

/** The next place's name, as it is typed. */
export const typedName = signal("");

/** The name that the next place gets if none is typed. */
export const freeName = computed(() => {
  let n = 1;
  while (places.value.some(({ name }) => name === `Place ${n}`)) n++;
  return `Place ${n}`;
});

/** Whether the map and the site are lined up, so that a point of one is a point of the other. */
export const placesAreOnMap = computed(() => !isSeeking.value);
export const mayAddPlace = computed(() => mayOrder.value && placesAreOnMap.value);

/** The place that Return home goes to. Without one, home is the site's origin. */
export const homePlace = computed(() => places.value.find(({ name }) => name.toLowerCase() === "home"));

export const setHome = () =>
  attempt("set the home", async () => sites.savePlace(await control(), homePlace.value?.name ?? "Home"));

/** Saves a place at a point of the site, or else where the robot stands. */
export async function savePlace(at?: Position) {
  const name = typedName.value.trim() || freeName.value;
  if (!(await attempt("save the place", async () => sites.savePlace(await control(), name, at)))) return;
  typedName.value = "";
  choosePlace(at ? name : null);
  if (tool.value === placing) setTool(null);
}

export const placing: Tool = {
  hint: "Pick the place",
  pick(at) {
    if (placesAreOnMap.value) void savePlace(toSite(at));
    else notice.value = "A place can be added only while the robot is localized.";
  },
};

export const deletePlace = ({ name }: Place) =>
  attempt("delete the place", async () => sites.deletePlace(await control(), name));

/** Returns a place as it lies on the map. */
export function placeOnMap({ name, yaw, ...place }: Place): Waypoint & { name: string } {
  return turnedBy({ ...place, ...toWorld(place), name, yaw: yaw ?? undefined }, -worldInSite.value.yaw);
}

export function proposePlace(place: Place) {
  choosePlace(null);
  showLevel(place.level);
  propose(onLevel({ ...placeOnMap(place), place: place.name }, place.level));
}

/** The place whose heading and tolerances are shown, and the changes to them, in the world frame. */
const chosen = signal<{ name: string; change: Arrival; saved: boolean } | null>(null);

export function choosePlace(name: string | null) {
  chosen.value = name === null ? null : { name, change: {}, saved: true };
}

/** That place on the map, as it has been changed. */
export const chosenPlace = computed(() => {
  const place = mayAddPlace.value && places.value.find(({ name }) => name === chosen.value?.name);
  return place ? { ...placeOnMap(place), ...chosen.value?.change } : null;
});

export function adjustPlace(change: Arrival) {
  if (chosen.value)
    chosen.value = { ...chosen.value, change: { ...chosen.value.change, ...change }, saved: false };
}

/** Saves the changes to the chosen place. If that fails, they are dropped, so that the page shows what is stored. */
export async function keepPlace() {
  if (!chosenPlace.value || chosen.value?.saved !== false) return;
  const { name, ...place } = chosenPlace.value;
  const inSite = turnedBy({ ...place, ...toSite(place) }, worldInSite.value.yaw);
  chosen.value = { ...chosen.value, saved: true };
  if (!(await attempt("save the place", async () => sites.savePlace(await control(), name, inSite))))
    choosePlace(name);
}
