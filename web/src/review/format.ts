// Missions, their events and their times, as an operator reads them.

import type { Mission } from "../link/protocol";
import { capital, type Tone } from "../model/format";

const two = (n?: number) => String(n).padStart(2, "0");

export const title = ({ id, name }: Mission) => name || `Mission ${id}`;

/** In this device's time, and in the form that the search takes. */
export function started(mission: { started: string }): string {
  const t = new Date(mission.started);
  return `${t.getFullYear()}-${two(t.getMonth() + 1)}-${two(t.getDate())} ${two(t.getHours())}:${two(t.getMinutes())}`;
}

const OUTCOME_TONES: Partial<Record<Mission["outcome"], Tone>> = {
  "goal reached": "good",
  "stairs climbed": "good",
  "stairs descended": "good",
  "routine done": "good",
  "routine failed": "warning",
  "routine not finished": "warning",
  "goal not reached": "warning",
  "goal unreachable": "warning",
  "climb not finished": "warning",
  "climb aborted": "warning",
  "descent not finished": "warning",
  "descent aborted": "warning",
  "target lost": "warning",
  "salvaged in part": "warning",
  "emergency stop": "alarm",
};

/** Says how a mission stands, in a word or two. */
export function outcome({ status, outcome }: Mission): { tone: Tone; text: string } {
  if (status === "running") return { tone: "active", text: "Running" };
  if (status === "interrupted") return { tone: "warning", text: "Interrupted" };
  return { tone: OUTCOME_TONES[outcome] ?? "calm", text: capital(outcome || status) };
}

/** Writes a moment as m:ss.s, or from an hour as h:mm:ss. */
export function clock(at: number): string {
  const tenths = Math.floor(at * 10 + 1e-6);
  const [hours, minutes, seconds] = [tenths / 36_000, (tenths / 600) % 60, (tenths / 10) % 60].map(
    Math.floor,
  );
  return hours ? `${hours}:${two(minutes)}:${two(seconds)}` : `${minutes}:${two(seconds)}.${tenths % 10}`;
}

const TONES: Record<string, Tone> = {
  estop: "alarm",
  alarm: "alarm",
  fault: "alarm",
  fault_cleared: "good",
  hold: "warning",
  wait: "warning",
  unreachable: "warning",
  reached: "good",
  goal: "active",
  photo: "active",
};

export const eventTone = (kind: string): Tone => TONES[kind] ?? "calm";

/** Whether an event tells what the robot did, and is not only the record of an order. */
export const isNotable = ({ kind }: { kind: string }) => kind !== "command" && kind !== "control";
