// Which level the robot is on, and which the map shows.

import { computed, signal } from "@preact/signals";
import type { Destination, Leg } from "../link/protocol";
import { state } from "./live";

export const robotLevel = computed(() => state.value?.level ?? 0);

/** The level that the operator has switched the map to. Null while the map stays with the robot. */
export const chosenLevel = signal<number | null>(null);
export const shownLevel = computed(() => chosenLevel.value ?? robotLevel.value);

export function showLevel(level: number) {
  chosenLevel.value = level === robotLevel.value ? null : level;
}

/** Whether something belongs on the map. What names no level is on the robot's. */
export const isOnShownLevel = ({ level = robotLevel.value }: { level?: number }) =>
  level === shownLevel.value;

/** Returns a goal on a level. For another than the robot's, it has leave to take the stairs. */
export const onLevel = (goal: Destination, level: number): Destination =>
  level === robotLevel.value ? goal : { ...goal, level, stairs: true };

export const levelAfter = ({ flight, direction }: Leg) => (direction === "up" ? flight.upper : flight.lower);
export const levelBefore = ({ flight, direction }: Leg) => (direction === "up" ? flight.lower : flight.upper);
