// What the server says, as docs/api.md describes it. Units are SI and angles radians.

export type Point = readonly [x: number, y: number];

export interface Place {
  x: number;
  y: number;
}

export interface Pose extends Place {
  z: number;
  roll: number;
  pitch: number;
  yaw: number;
}

export type Source = "simulation" | "recording" | "robot";

export interface Lattice {
  cell: number;
  origin: Point;
}

export interface Hello {
  source: Source;
  name: string;
  world: string;
  robot: {
    kind: string;
    diameter: number;
    limits: { slope_deg: number; roughness: number; step: number; speed: number };
  };
  map: Lattice;
  suggested_goal: Place | null;
}

export interface Params {
  d_max: number;
  beta: number;
}

export interface Goal extends Place {
  status: "active" | "reached" | "unreachable" | "cancelled";
  reason?: string;
}

export interface RouteFigures {
  length: number;
  worst: number;
}

export interface State {
  ready: boolean;
  not_ready: string[];
  located: boolean;
  armed: boolean;
  estop: boolean;
  controlled: boolean;
  ended: boolean;
  mission: number | null;
  mode: "idle" | "goal" | "wait" | "hold";
  reason: string;
  gait: string;
  speed: number;
  uncertainty: number | null;
  pose: Pose;
  truth?: Pose;
  goal: Goal | null;
  route: RouteFigures | null;
  params: Params;
}

export type Preview =
  ({ reachable: true; path: Point[] } & RouteFigures) | { reachable: false; reason: string };

export interface Mission {
  id: number;
  status: "running" | "finished" | "interrupted";
  started: string;
  duration: number;
  distance: number;
  robot: string;
  source: string;
  outcome: string;
}

export interface MissionPage {
  missions: Mission[];
  next: number | null;
}

/** A text frame of the stream. */
export type Message =
  | ({ type: "hello" } & Hello)
  | { type: "state"; state: State }
  | { type: "path"; path: Point[] }
  | { type: "trail"; points: Point[] }
  | { type: "event"; kind: string; text: string };

/** The first byte of a binary frame. */
export const Frame = { tiles: 1, camera: 2, depth: 3 } as const;
