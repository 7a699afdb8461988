// What is drawn over the terrain. It is SVG, so that a moving robot repaints
// only its own few pixels.

import type { ComponentChildren } from "preact";
import type { Pose } from "../link/protocol";
import { halves, Line, Mark, Pin } from "./shapes";
import { useView } from "./view";

/** The least radius of the heading arrow, so that a far view still shows the robot. */
const LEAST_ARROW_PX = 9;

const Trail = () => <Line name="trail" points={useView().scene.trail.value} />;
const Route = () => <Line name="route" points={useView().scene.path.value} />;

function Body({ name, pose }: { name: string; pose: Pose }) {
  const { scene, viewport } = useView();
  const radius = ((scene.robot.value?.diameter ?? 0) / 2) * viewport.value.scale;
  const arrow = Math.max(radius * 0.42, LEAST_ARROW_PX);
  const heading = halves((-pose.yaw * 180) / Math.PI);
  return (
    <Mark at={pose} name={name}>
      <circle r={radius} />
      <path d="M1.15 0-.8.8-.4 0-.8-.8Z" transform={`rotate(${heading}) scale(${arrow})`} />
    </Mark>
  );
}

function Robot() {
  const moment = useView().scene.moment.value;
  if (!moment) return null;
  const { pose, truth, goal } = moment;
  const sign = goal?.status === "reached" ? "reached" : goal?.status === "unreachable" ? "barred" : "open";
  return (
    <>
      {truth && <Body name="ghost" pose={truth} />}
      <Body name="robot" pose={pose} />
      {goal && <Pin at={goal} name={goal.status} sign={sign} />}
    </>
  );
}

export function Marks({ children }: { children: ComponentChildren }) {
  return (
    <svg class="marks" aria-hidden="true">
      <Trail />
      <Route />
      {children}
      <Robot />
    </svg>
  );
}

/** Unknown ground: bare, with lines one scale bar apart. */
export function Grid() {
  const { viewport, scaleStep } = useView();
  const { scale, left, top } = viewport.value;
  const step = scaleStep.value * scale;
  return (
    <div
      class="grid"
      style={{ backgroundSize: `${step}px ${step}px`, backgroundPosition: `${left}px ${top}px` }}
    />
  );
}
