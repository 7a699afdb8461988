// Driving by hand. The robot moves only while a key is down and the page is sure of it.

import { computed, effect, signal } from "@preact/signals";
import { explain } from "../link/api";
import type { Steering } from "../link/protocol";
import { tell } from "../link/voice";
import { lease } from "./control";
import { draft, propose } from "./draft";
import { hello, isStopped, link, stamp, state, ticks } from "./live";
import { attempt, notice } from "./notice";
import { prepare } from "./orders";
import { screen } from "./screen";
import { unconfirmed } from "./stop";

export type Direction = "forward" | "back" | "left" | "right";

/** By place on the keyboard, whatever its layout. The arrows belong to the map and the sliders. */
const KEYS: Record<string, Direction> = { KeyW: "forward", KeyS: "back", KeyA: "left", KeyD: "right" };
const SHARE_OF_LIMITS = 0.5;
const REPEAT_MS = 100;

const wanted = signal(false);
const possible = computed(
  () => !!lease.value && !!state.value?.armed && !isStopped.value && !draft.value && screen.value === "map",
);

/** Whether the keys drive the robot. */
export const byHand = computed(() => wanted.value && possible.value);
export const pressed = signal<readonly Direction[]>([]);
/** The operator answers for the ground, in place of the map. */
export const override = signal(false);

export const takeTheKeys = () =>
  attempt("drive by hand", async () => {
    await prepare();
    propose(null);
    wanted.value = true;
  });

export function leaveTheKeys() {
  wanted.value = false;
  override.value = false;
}

const listening = computed(() => byHand.value && link.value === "live" && !unconfirmed.value);

export function press(direction: Direction) {
  if (!listening.value) return;
  notice.value = null;
  pressed.value = [...pressed.value, direction];
}

export function release(direction: Direction) {
  if (pressed.value.includes(direction)) pressed.value = pressed.value.filter((d) => d !== direction);
}

function releaseAll() {
  if (pressed.peek().length > 0) pressed.value = [];
}

function steering(down: readonly Direction[]): Steering {
  const { speed = 0, turn_rate_deg = 0 } = hello.peek()?.robot.limits ?? {};
  const axis = (plus: Direction, minus: Direction) =>
    SHARE_OF_LIMITS * (Number(down.includes(plus)) - Number(down.includes(minus)));
  return {
    forward: axis("forward", "back") * speed,
    turn: (axis("left", "right") * turn_rate_deg * Math.PI) / 180,
    override: override.peek(),
  };
}

function steer() {
  const [held, down] = [lease.peek(), pressed.peek()];
  if (!held) return;
  tell({ type: "teleop", lease: held, stamp: stamp.peek(), ...steering(down) }).catch((error) => {
    // An end that is lost needs no word: the server holds the robot when the commands stop.
    if (down.length === 0 || down !== pressed.peek()) return;
    releaseAll();
    notice.value = `Could not drive: ${explain(error)}`;
  });
}

const typing = (target: EventTarget | null) => target instanceof HTMLInputElement && target.type !== "range";

export function driveOnKeys() {
  addEventListener("keydown", (event) => {
    // A shortcut may take the keyboard away, and the key's release with it.
    if (event.ctrlKey || event.metaKey || event.altKey) return releaseAll();
    const direction = KEYS[event.code];
    // A key that has stayed down must not start the robot again.
    if (direction && !event.repeat && !typing(event.target)) press(direction);
  });
  addEventListener("keyup", (event) => {
    const direction = KEYS[event.code];
    if (direction) release(direction);
  });
  addEventListener("focusin", (event) => typing(event.target) && releaseAll());
  for (const away of ["blur", "contextmenu", "visibilitychange"]) addEventListener(away, releaseAll);

  listening.subscribe((yes) => yes || releaseAll());
  effect(() => {
    if (!possible.value) leaveTheKeys();
  });
  pressed.subscribe(steer);
  ticks(REPEAT_MS).subscribe(() => pressed.peek().length > 0 && steer());
}
