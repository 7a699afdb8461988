// Figures and states, as an operator reads them.

import type { Position, State } from "../link/protocol";

const minus = (figure: string) => (Number(figure) === 0 ? figure.replace("-", "") : figure.replace("-", "−"));

/** Writes a number with no more digits than it needs. */
export const plain = (value: number, digits = 3) => minus(String(Number(value.toPrecision(digits))));

export function distance(metres: number): string {
  if (metres >= 1000) return `${(metres / 1000).toFixed(2)} km`;
  return `${metres.toFixed(metres < 10 ? 2 : 1)} m`;
}

/** Writes a size such as a limit or a scale, in centimetres below a metre. */
export function size(metres: number, digits = 2): string {
  return metres < 1 ? `${plain(metres * 100, digits)} cm` : `${plain(metres)} m`;
}

export function duration(seconds: number): string {
  const s = Math.round(seconds);
  if (s < 60) return `${s} s`;
  if (s < 3600) return `${Math.floor(s / 60)} min ${s % 60} s`;
  return `${Math.floor(s / 3600)} h ${Math.floor(s / 60) % 60} min`;
}

export const fixed = (value: number, decimals: number) => minus(value.toFixed(decimals));

export const metres = (value: number) => `${fixed(value, 2)} m`;

export const degrees = (angle: number) => `${fixed((angle * 180) / Math.PI, 0)}°`;

/** Writes a place, with its heading if it has one. */
export const place = ({ x, y, yaw }: Position & { yaw?: number | null }) =>
  `x ${metres(x)}, y ${metres(y)}${typeof yaw === "number" ? `, ${degrees(yaw)}` : ""}`;

/** Writes a share. Only none is 0 %, and only all is 100 %. */
export const percent = (share: number) =>
  `${share > 0 && share < 1 ? Math.min(99, Math.max(1, Math.round(100 * share))) : 100 * share} %`;

export const count = (n: number, noun: string) => `${n} ${noun}${n === 1 ? "" : "s"}`;

export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** Writes the server's name for a sensor: lidar2 is LIDAR 2. */
export const sensorTitle = (name: string) =>
  capital(name.replace(/^(imu|lidar)/, (kind) => kind.toUpperCase()).replace(/\d+$/, " $&"));

/** Makes a sentence of one of the server's reasons. */
export const sentence = (text: string) =>
  text && (text.startsWith("d_max") ? text : capital(text)) + (/[.!?]$/.test(text) ? "" : ".");

export type Tone = "calm" | "active" | "good" | "warning" | "alarm";

export interface Status {
  tone: Tone;
  title: string;
  reason?: string;
}

/** Says what the robot is doing, and why. */
export function status(state: State, recording: boolean): Status {
  const { mode, goal, reason } = state;
  if (state.estop) return { tone: "alarm", title: "Stopped", reason: "the emergency stop is on" };
  if (recording) {
    return state.ended ? { tone: "calm", title: "Recording ended" } : { tone: "active", title: "Playing" };
  }
  if (mode === "wait") return { tone: "warning", title: "Waiting", reason };
  if (mode === "hold") return { tone: "warning", title: "Holding", reason };
  if (mode === "routine") {
    return {
      tone: "active",
      title: state.routine?.going_home ? "Going home" : "On a routine",
      reason: state.routine?.name,
    };
  }
  if (mode === "follow") {
    return { tone: "active", title: state.follow?.phase === "searching" ? "Searching" : "Following" };
  }
  if (mode === "look") return { tone: "active", title: "Facing a point" };
  if (mode === "stairs") return { tone: "active", title: "On the stairs" };
  if (state.stairs?.on_flight && mode === "idle") return { tone: "warning", title: "Stopped on the stairs" };
  if (mode === "teleop") return { tone: "active", title: "Driving by hand" };
  if (goal?.status === "unreachable") return { tone: "warning", title: "No route", reason: goal.reason };
  if (mode === "goal") return { tone: "active", title: "Driving to the goal" };
  if (!state.armed && state.mission) return { tone: "active", title: "Recording", reason: "not armed" };
  if (!state.ready) {
    return {
      tone: "warning",
      title:
        state.armed || state.checks.some(({ status }) => status === "fail") ? "Not ready" : "Getting ready",
      reason: state.not_ready[0],
    };
  }
  if (!state.armed) return { tone: "calm", title: "Ready", reason: "not armed" };
  if (state.schedules_armed)
    return { tone: "warning", title: "Armed for schedules", reason: "it may set off by itself" };
  if (goal?.status === "reached") return { tone: "good", title: "Goal reached" };
  return { tone: "good", title: "Armed", reason: "standing by" };
}
