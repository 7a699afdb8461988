// The robot as the stream tells of it. Only this file writes these signals.

import { batch, computed, signal } from "@preact/signals";
import type { Hello, Manoeuvres, Message, Point, State } from "../link/protocol";
import { listen } from "../link/stream";
import { atMostEvery } from "../link/throttle";
import { readTiles } from "../link/tiles";
import { Terrain } from "./terrain";

/** One clock poll short of 2 s, so that no state older than 2 s is shown as live. */
const STALE_AFTER_MS = 1900;
const CLOCK_POLL_MS = 100;
/** Every second state is shown. Each costs a frame, which is dear on a device that has no graphics processor. */
const STATE_PERIOD_MS = 80;
const TRAIL_POINTS = 10_000;

export const hello = signal<Hello | null>(null);
export const state = signal<State | null>(null);
export const path = signal<Point[]>([]);
export const manoeuvres = signal<Manoeuvres>({});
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
 * A signal that changes once a period, as states arrive. It replaces a timer, because browsers throttle a
 * hidden page's timers but not its stream. A page that receives no states has nothing to confirm.
 */
export const ticks = (periodMs: number) => computed(() => Math.floor(stamp.value / periodMs));

/** When the newest state was made, at the earliest, by performance.now(). */
export const madeAt = signal(performance.now());
const now = signal(performance.now());
/** The age of the newest state, in whole seconds. */
export const age = computed(() => Math.round((now.value - madeAt.value) / 1000));
/** The oldest that the drawn state has been in the last second, in seconds. */
export const linkAge = signal(0);
const socket = signal<"opening" | "open" | "lost" | "signed out">("opening");

export const link = computed(() => {
  if (socket.value === "signed out") return "signed out";
  if (!state.value) return socket.value === "lost" ? "unreachable" : "connecting";
  return socket.value === "open" && now.value - madeAt.value < STALE_AFTER_MS ? "live" : "stale";
});

const receivedAt = signal(0);
/** Whether states still arrive, however old. */
export const isReceiving = computed(() => socket.value === "open" && now.value - receivedAt.value < 1500);

export const isRecording = computed(() => hello.value?.source === "recording");
export const isReal = computed(() => hello.value?.source === "robot");
export const isViewer = computed(() => hello.value?.role === "viewer");
export const isStopped = computed(() => state.value?.estop ?? false);
/** A goal without a route counts: the robot sets off again as soon as one opens. */
export const isUnderWay = computed(() => {
  const status = state.value?.goal?.status;
  return status === "active" || status === "unreachable";
});

let oldestMs = 0;

function forgetMap() {
  if (hello.value) ground.value = { terrain: new Terrain(hello.value.map) };
}

/** Has some tiles drawn afresh. What is drawn of a tile is kept for as long as that tile is the same object. */
export function redraw(places: { x: number; y: number }[]) {
  const terrain = ground.peek()?.terrain;
  const tiles = places.flatMap(({ x, y }) => terrain?.tile(x, y) ?? []);
  for (const tile of tiles) terrain?.put({ ...tile });
  if (terrain && tiles.length > 0) ground.value = { terrain };
}

function updateClock() {
  now.value = performance.now();
  oldestMs = Math.max(oldestMs, now.value - madeAt.value);
}

function receiveState(next: State, serverMs: number, made: number) {
  updateClock();
  receivedAt.value = now.value;
  madeAt.value = made;
  socket.value = "open";
  stamp.value = serverMs;
  state.value = next;
}

function receive(message: Message) {
  switch (message.type) {
    case "hello":
      hello.value = message;
      forgetMap();
      footprint.value = [];
      path.value = [];
      manoeuvres.value = {};
      trail.value = [];
      break;
    case "path":
      path.value = [...message.path, ...path.value.slice(path.value.length - message.keep)];
      manoeuvres.value = message;
      break;
    case "footprint":
      footprint.value = message.points;
      break;
    case "trail":
      trail.value = (message.restart ? [] : trail.value).concat(message.points).slice(-TRAIL_POINTS);
      break;
  }
}

export function connect() {
  setInterval(updateClock, CLOCK_POLL_MS);
  setInterval(() => {
    updateClock();
    linkAge.value = Math.ceil(oldestMs / 100) / 10;
    oldestMs = 0;
  }, 1000);
  const show = atMostEvery(STATE_PERIOD_MS, (...news: Parameters<typeof receiveState>) =>
    batch(() => receiveState(...news)),
  );
  void listen({
    message: (message) => batch(() => receive(message)),
    state: show,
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
      show.cancel();
      socket.value = signedOut ? "signed out" : "lost";
    },
  });
}
