// Naming the places of a site, and going to them.

import { computed, signal } from "@preact/signals";
import type { Place, Position } from "../link/protocol";
import { sites } from "../link/sites";
import { control, mayOrder } from "./control";
import { propose } from "./draft";
import { attempt, notice } from "./notice";
import { places } from "./saved";
import { isOnSiteLevel, isSeeking, toSite, toWorld } from "./site";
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
export const placesAreOnMap = computed(() => !isSeeking.value && isOnSiteLevel.value);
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

export const proposePlace = (place: Place) => propose({ ...toWorld(place), place: place.name });
