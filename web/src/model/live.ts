// The robot as the stream tells of it. Only this file writes these signals.

import { batch, computed, signal } from "@preact/signals";
import type { Hello, Message, Point, State } from "../link/protocol";
import { listen } from "../link/stream";
import { readTiles } from "../link/tiles";
import { Terrain } from "./terrain";

const STALE_AFTER_S = 2;
const TRAIL_POINTS = 10_000;

export const hello = signal<Hello | null>(null);
export const state = signal<State | null>(null);
export const path = signal<Point[]>([]);
export const trail = signal<Point[]>([]);
/** The ground that the camera maps, in the robot's frame. */
export const footprint = signal<Point[]>([]);
/** The terrain grows in place; a new wrapper announces each change. */
export const ground = signal<{ terrain: Terrain } | null>(null);
export const pictures = {
  camera: signal<ImageBitmap | null>(null),
  depth: signal<ImageBitmap | null>(null),
};

/** The server's clock at the newest state, in milliseconds, for messages to echo. */
export const stamp = signal(0);
/**
 * Changes once a period, as states arrive. Browsers slow a hidden page's timers
 * but not its stream, and a page that hears nothing has nothing to confirm.
 */
export const ticks = (periodMs: number) => computed(() => Math.floor(stamp.value / periodMs));

/** Whole seconds since the last state arrived. */
export const silence = signal(0);
/** The longest wait for a state in the last second, in seconds. */
export const linkAge = signal(0);
const socket = signal<"opening" | "open" | "lost" | "signed out">("opening");

export const link = computed(() => {
  if (socket.value === "signed out") return "signed out";
  if (!state.value) return socket.value === "lost" ? "unreachable" : "connecting";
  return socket.value === "open" && silence.value < STALE_AFTER_S ? "live" : "stale";
});

export const isRecording = computed(() => hello.value?.source === "recording");
export const isReal = computed(() => hello.value?.source === "robot");
export const isViewer = computed(() => hello.value?.role === "viewer");
export const isStopped = computed(() => state.value?.estop ?? false);
/** A goal without a route counts: the robot sets off again as soon as one opens. */
export const isUnderWay = computed(() => {
  const status = state.value?.goal?.status;
  return status === "active" || status === "unreachable";
});

let heardAt = performance.now();
let longestWait = 0;

function forgetMap() {
  if (hello.value) ground.value = { terrain: new Terrain(hello.value.map) };
}

function receive(message: Message) {
  switch (message.type) {
    case "hello":
      hello.value = message;
      forgetMap();
      footprint.value = [];
      path.value = [];
      trail.value = [];
      break;
    case "state":
      longestWait = Math.max(longestWait, performance.now() - heardAt);
      heardAt = performance.now();
      silence.value = 0;
      socket.value = "open";
      stamp.value = message.stamp;
      state.value = message.state;
      break;
    case "path":
      path.value = message.path.concat(path.value.slice(path.value.length - message.keep));
      break;
    case "footprint":
      footprint.value = message.points;
      break;
    case "trail":
      trail.value = trail.value.concat(message.points).slice(-TRAIL_POINTS);
      break;
  }
}

export function connect() {
  setInterval(() => {
    silence.value = Math.floor((performance.now() - heardAt) / 1000);
  }, 250);
  setInterval(() => {
    linkAge.value = Math.ceil(Math.max(longestWait, performance.now() - heardAt) / 100) / 10;
    longestWait = 0;
  }, 1000);
  void listen({
    message: (message) => batch(() => receive(message)),
    forgetMap,
    tiles(records) {
      const terrain = ground.value?.terrain;
      if (!terrain) return;
      for (const tile of readTiles(records, (x, y) => terrain.tile(x, y))) terrain.put(tile);
      ground.value = { terrain };
    },
    picture(which, image) {
      const old = pictures[which].value;
      pictures[which].value = image;
      old?.close();
    },
    lost(signedOut) {
      socket.value = signedOut ? "signed out" : "lost";
    },
  });
}
