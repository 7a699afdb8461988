// Teleoperation. The robot moves only while the page is sure that a key or the gamepad's dead man's switch is
// held.

import { computed, effect, signal } from "@preact/signals";
import { explain } from "../link/api";
import { sendInput } from "../link/commands";
import type { Steering } from "../link/protocol";
import { lease } from "./control";
import { draft, propose } from "./draft";
import { hello, isStopped, link, stamp, state, ticks } from "./live";
import { attempt, notice } from "./notice";
import { prepare } from "./orders";
import { screen } from "./screen";
import { unconfirmed } from "./stop";
import { setTool } from "./tool";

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
export const teleopActive = computed(() => wanted.value && possible.value);
export const pressed = signal<readonly Direction[]>([]);
/** Whether the map's safety check is overridden, which makes the operator responsible for the ground. */
export const override = signal(false);

/**
 * How far the gamepad's stick is pushed, from −1 to 1. Null at rest, and unless the dead man's switch is
 * held.
 */
const stick = signal<{ forward: number; left: number } | null>(null);
let deadmanHeld = false;
const stickActive = computed(() => stick.value !== null);
const steers = () => pressed.peek().length > 0 || stickActive.peek();

export const startTeleop = () =>
  attempt("drive by hand", async () => {
    await prepare();
    propose(null);
    setTool(null);
    wanted.value = true;
  });

export function endTeleop() {
  wanted.value = false;
  override.value = false;
}

const listening = computed(() => teleopActive.value && link.value === "live" && !unconfirmed.value);

export function press(direction: Direction) {
  if (!listening.value) return;
  notice.value = null;
  pressed.value = [...pressed.value, direction];
}

export function release(direction: Direction) {
  if (pressed.value.includes(direction)) pressed.value = pressed.value.filter((d) => d !== direction);
}

/**
 * Call this only at the moment of the press, so that a switch that has stayed down cannot restart the
 * robot.
 */
export function pressDeadman() {
  deadmanHeld = listening.value;
  if (deadmanHeld) notice.value = null;
}

export function releaseDeadman() {
  deadmanHeld = false;
  stick.value = null;
}

export function setStick(forward: number, left: number) {
  stick.value = deadmanHeld && (forward || left) ? { forward, left } : null;
}

function releaseAll() {
  releaseDeadman();
  if (pressed.peek().length > 0) pressed.value = [];
}

function steering(down: readonly Direction[]): Steering {
  const robot = hello.peek()?.robot;
  const { speed = 0, turn_rate_deg = 0 } = robot?.limits ?? {};
  const axis = (plus: Direction, minus: Direction) =>
    Number(down.includes(plus)) - Number(down.includes(minus));
  const { forward, left } = stick.peek() ?? { forward: axis("forward", "back"), left: axis("left", "right") };
  // A car's left and right are its steering wheel, so in reverse its nose swings the other way.
  const turn = robot?.turning_radius
    ? (forward * speed) / robot.turning_radius
    : (turn_rate_deg * Math.PI) / 180;
  return {
    forward: SHARE_OF_LIMITS * forward * speed,
    turn: SHARE_OF_LIMITS * left * turn,
    override: override.peek(),
  };
}

function steer() {
  const [held, down, moving] = [lease.peek(), pressed.peek(), steers()];
  if (!held) return;
  sendInput({ type: "teleop", lease: held, stamp: stamp.peek(), ...steering(down) }).catch((error) => {
    // A lost zero command needs no notice: the server holds the robot when the commands stop.
    if (!moving || down !== pressed.peek()) return;
    releaseAll();
    notice.value = `Could not drive: ${explain(error)}`;
  });
}

const typing = (target: EventTarget | null) =>
  target instanceof Element && target.matches("textarea, input:not([type=range])");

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
    if (!possible.value) endTeleop();
  });
  pressed.subscribe(steer);
  stickActive.subscribe(steer);
  ticks(REPEAT_MS).subscribe(() => steers() && steer());
}
