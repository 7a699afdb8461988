// What is drawn over the terrain. It is SVG, so that a moving robot repaints
// only its own few pixels.

import { computed } from "@preact/signals";
import type { Place, Point, Pose } from "../link/protocol";
import { draft, preview, propose, suggestion } from "../model/draft";
import { hello, path, state, trail } from "../model/live";
import { scaleStep, viewport } from "./framing";
import { toScreen } from "./viewport";

/** The least radius of the heading arrow, so that a far view still shows the robot. */
const LEAST_ARROW_PX = 9;

/** Rounding keeps the pose's jitter from repainting anything. */
const halves = (value: number) => Math.round(value * 2) / 2;

function onScreen({ x, y }: Place): Point {
  const [left, top] = toScreen(viewport.value, [x, y]);
  return [halves(left), halves(top)];
}

const line = (points: Point[]) => points.join(" ");
const trailLine = computed(() => line(trail.value));
const routeLine = computed(() => line(path.value));
const previewLine = computed(() => line(preview.value?.reachable ? preview.value.path : []));

/** A line on a pale casing, which shows on any ground. */
function Line({ name, points }: { name: string; points: string }) {
  if (!points) return null;
  return (
    <g class={name}>
      <polyline class="casing" points={points} />
      <polyline points={points} />
    </g>
  );
}

function Lines() {
  const { scale, left, top } = viewport.value;
  return (
    <g transform={`matrix(${scale} 0 0 ${-scale} ${left} ${top})`}>
      <Line name="trail" points={trailLine.value} />
      <Line name="route" points={routeLine.value} />
      <Line name="preview" points={previewLine.value} />
    </g>
  );
}

function Body({ name, pose }: { name: string; pose: Pose }) {
  const radius = ((hello.value?.robot.diameter ?? 0) / 2) * viewport.value.scale;
  const arrow = Math.max(radius * 0.42, LEAST_ARROW_PX);
  const heading = halves((-pose.yaw * 180) / Math.PI);
  return (
    <g class={name} transform={`translate(${onScreen(pose)})`}>
      <circle r={radius} />
      <path d="M1.15 0-.8.8-.4 0-.8-.8Z" transform={`rotate(${heading}) scale(${arrow})`} />
    </g>
  );
}

function Robot() {
  if (!state.value?.located) return null;
  const { pose, truth } = state.value;
  return (
    <>
      {truth && <Body name="ghost" pose={truth} />}
      <Body name="robot" pose={pose} />
    </>
  );
}

const SIGNS = { open: "M0-21v0", reached: "m-4-21 3 3 5-6", barred: "m-3.5-24.5 7 7m0-7-7 7" };

function Pin({ at, name, sign }: { at: Place; name: string; sign: keyof typeof SIGNS }) {
  return (
    <g class={`pin ${name} ${sign}`} transform={`translate(${onScreen(at)})`}>
      <path d="M0 0C-3-7-11-12-11-21a11 11 0 0 1 22 0C11-12 3-7 0 0Z" />
      <path class="sign" d={SIGNS[sign]} />
    </g>
  );
}

function Pins() {
  const goal = state.value?.goal;
  const sign = goal?.status === "reached" ? "reached" : goal?.status === "unreachable" ? "barred" : "open";
  return (
    <>
      {goal && <Pin at={goal} name={goal.status} sign={sign} />}
      {draft.value && (
        <Pin at={draft.value} name="draft" sign={preview.value?.reachable === false ? "barred" : "open"} />
      )}
    </>
  );
}

export function Marks() {
  return (
    <svg class="marks" aria-hidden="true">
      <Lines />
      <Robot />
      <Pins />
    </svg>
  );
}

export function Suggestion() {
  const goal = suggestion.value;
  if (!goal) return null;
  const [left, top] = onScreen(goal);
  return (
    <button
      type="button"
      class="suggestion"
      style={{ left: `${left}px`, top: `${top}px` }}
      onClick={() => propose(goal)}
    >
      <span>Suggested goal</span>
    </button>
  );
}

/** Unknown ground: bare, with lines one scale bar apart. */
export function Grid() {
  const { scale, left, top } = viewport.value;
  const step = scaleStep.value * scale;
  return (
    <div
      class="grid"
      style={{ backgroundSize: `${step}px ${step}px`, backgroundPosition: `${left}px ${top}px` }}
    />
  );
}
