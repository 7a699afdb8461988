// What is drawn over the terrain. It is SVG, so that a moving robot repaints
// only its own few pixels.

import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Position } from "../link/protocol";
import { placed } from "../model/shape";
import { Body } from "./Body";
import { HeadingArrow } from "./Heading";
import { RouteLine } from "./RouteLine";
import { Line, Mark, Pin, Polygon } from "./shapes";
import { useView } from "./view";
import { axes } from "./viewport";

const Trail = () => <Line name="trail" points={useView().scene.trail.value} />;
const TargetTrail = () => <Line name="target-trail" points={useView().scene.targetTrail.value} />;
function Route() {
  const { path, manoeuvres } = useView().scene;
  return <RouteLine name="route" points={path.value} manoeuvres={manoeuvres.value} />;
}

function Footprint() {
  const { moment, footprint } = useView().scene;
  if (!moment.value || !footprint?.value.length) return null;
  return <Polygon name="footprint" points={placed(footprint.value, moment.value.pose)} />;
}

/** How the robot will stand at a goal, if that has a heading. */
export function Parked({ at }: { at: Position & { yaw?: number | null } }) {
  if (typeof at.yaw !== "number") return null;
  return (
    <>
      <Body name="parked" pose={{ ...at, yaw: at.yaw }} margin={0} />
      <HeadingArrow at={at} />
    </>
  );
}

function Robot() {
  const {
    scene: { moment },
    is3D,
  } = useView();
  if (!moment.value) return null;
  const { pose, truth, goal, uncertainty, follow } = moment.value;
  const sign = goal?.status === "reached" ? "reached" : goal?.status === "unreachable" ? "barred" : "open";
  const pin = goal && <Pin at={goal} name={goal.status} sign={sign} />;
  return (
    <>
      {goal && goal.status !== "reached" && <Parked at={goal} />}
      <Body name="doubt" pose={pose} margin={2 * (uncertainty ?? 0)} />
      {truth && <Body name="ghost" pose={truth} />}
      {is3D.value && pin}
      <Body name="robot" pose={pose} solid={pose} />
      {follow && (
        <Mark at={follow.at} name="target">
          <circle r={7} />
        </Mark>
      )}
      {!is3D.value && pin}
    </>
  );
}

export function Marks({ children }: { children: ComponentChildren }) {
  return (
    <svg class="marks" aria-hidden="true">
      <Footprint />
      <Trail />
      <TargetTrail />
      <Route />
      {children}
      <Robot />
    </svg>
  );
}

const FINE = [0.2, 0.4, 0.6, 0.8];

/** Unknown ground: graph paper, with its strong lines one scale bar apart. */
export function Grid() {
  const { viewport, scaleStep } = useView();
  const { scale, left, top } = viewport.value;
  const [id, step] = [useId(), scaleStep.value * scale];
  const lying = `matrix(${axes(viewport.value)} ${left} ${top})`;
  return (
    <svg class="grid" aria-hidden="true">
      <pattern id={id} width={step} height={step} patternUnits="userSpaceOnUse" patternTransform={lying}>
        <path
          class="fine"
          d={FINE.map((share) => `M0 ${share * step}H${step}M${share * step} 0V${step}`).join("")}
        />
        <path d={`M0 ${step}V0H${step}`} />
      </pattern>
      <rect width="100%" height="100%" fill={`url(#${id})`} />
    </svg>
  );
}
