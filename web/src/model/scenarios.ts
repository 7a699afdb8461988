// The simulator's ready-made scenes, and its speed.

import { computed, signal } from "@preact/signals";
import { request } from "../link/api";
import type { Simulation } from "../link/protocol";
import { newestOnly } from "../link/throttle";
import { control, controller } from "./control";
import { draft, propose } from "./draft";
import { hello, isViewer, link, state } from "./live";
import { attempt } from "./notice";
import { kept } from "./persisted";

type Scene = Pick<Simulation, "robot" | "world" | "seed">;

export interface Scenario extends Scene {
  /** What it shows, and what to do first. */
  advice?: string;
  first: "goal" | "stairs" | "follow";
}

const scenario = (
  robot: string,
  world: string,
  advice?: string,
  first: Scenario["first"] = "goal",
  seed = 1,
) => ({
  robot,
  world,
  seed,
  advice,
  first,
});

export const SCENARIOS = {
  Gravel: scenario("hexapod", "testbed"),
  Yard: scenario(
    "quadruped",
    "yard",
    "Pallets, a pit and a ramp lie on the way to the dock. Send the robot there.",
  ),
  Stairs: scenario(
    "tracked",
    "stairs",
    "A flight lies ahead. Press Stairs to see what the robot makes of it.",
    "stairs",
  ),
  Floors: scenario(
    "tracked",
    "building",
    "Three floors lie over one another. The suggested goal faces the first flight: go there, and press Stairs.",
  ),
  Following: scenario(
    "rover",
    "field",
    "A hiker stands ahead. Press Follow, and pick them in the picture.",
    "follow",
  ),
  Doors: scenario("quadruped", "doors", "The suggested goal lies beyond two doors that are 0.8 m wide."),
  Car: scenario(
    "car",
    "garage",
    "The car must end facing as the suggested goal does, and reverses where it has to.",
    "goal",
    2,
  ),
  Round: scenario(
    "quadruped",
    "plant",
    "The plant has gauges to inspect. Open Plan, and teach the robot a round by driving it.",
  ),
} satisfies Record<string, Scenario>;

/** The scenario that is running, if any. */
export const running = computed(() => {
  const now = hello.value;
  if (now?.source !== "simulation") return null;
  const is = ({ robot, world }: Scenario) => robot === now.name && world === now.world;
  return Object.values(SCENARIOS).find(is) ?? null;
});

const chosenBefore = kept("chose-a-scenario", false);

/** Whether a newcomer has yet to do anything, and is offered the scenarios. */
export const isFirstOpening = computed(() => {
  const now = state.value;
  const untouched = !!now && !now.armed && !now.goal && !now.estop && !draft.value;
  return hello.value?.source === "simulation" && !isViewer.value && !chosenBefore.value && untouched;
});

export const switching = signal(false);

export async function simulate({ robot, world, seed }: Scene) {
  switching.value = true;
  const order = async () =>
    request("PUT", "/simulation", { lease: await control(), body: { robot, world, seed } });
  if (await attempt("switch the simulation", order)) {
    chosenBefore.value = true;
    propose(null);
  }
  switching.value = false;
}

/** The scene, its speed, and the robots and worlds on offer. Null unless the robot is simulated. */
export const simulation = signal<Simulation | null>(null);

export const setSpeed = (speed: number) =>
  attempt("change the speed", async () => {
    simulation.value = await request<Simulation>("PATCH", "/simulation", {
      lease: await control(),
      body: { speed },
    });
  });

/** Each hello may be another scene's, and whoever had control last may have changed the speed. */
export function keepSimulationFresh() {
  const fetchIt = newestOnly(async () => {
    if (hello.peek()?.source !== "simulation") simulation.value = null;
    else if (link.peek() === "live")
      simulation.value = await request<Simulation>("GET", "/simulation").catch(() => simulation.peek());
  });
  computed(() => [hello.value, link.value, controller.value]).subscribe(() => fetchIt());
}
