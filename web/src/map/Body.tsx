// The robot on the map: its true outline from above, and in 3D a model that is tilted as it is.

import { useMemo } from "preact/hooks";
import type { Point, Pose, Robot } from "../link/protocol";
import { boundsOf } from "../model/shape";
import { figureOf, type Vector } from "./figure";
import { Mark, roundToHalf } from "./shapes";
import { useView } from "./view";
import { axes } from "./viewport";

/** The least radius of the heading arrow, so that a far view still shows the robot. */
const LEAST_ARROW_PX = 9;
/** A model smaller than this would be a smudge, so the arrow stands in for it. */
const LEAST_MODEL_PX = 28;

const inDegrees = (angle: number) => roundToHalf((angle * 180) / Math.PI);

/** The outline in the robot's own frame, in CSS pixels, grown all round by a margin in metres. */
function Outline({ robot, margin = 0 }: { robot: Robot; margin?: number }) {
  const { scale } = useView().viewport.value;
  if (!robot.footprint) return <circle r={roundToHalf((robot.diameter / 2 + margin) * scale)} />;
  const corners = robot.footprint.polygon.map(([x, y]) => `${x * scale},${y * scale}`).join(" ");
  return <polygon points={corners} stroke-width={margin ? roundToHalf(2 * margin * scale) : undefined} />;
}

/** The faces that look towards the viewer, from the furthest solid to the nearest. */
function Model({ robot, pose }: { robot: Robot; pose: Pose }) {
  const { scale, turn, tilt } = useView().viewport.value;
  const [roll, pitch, yaw] = [inDegrees(pose.roll), inDegrees(pose.pitch), inDegrees(pose.yaw + turn)];
  return useMemo(() => {
    const spin = ([a, b]: Point, degrees: number): Point => {
      const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      return [a * cos - b * sin, a * sin + b * cos];
    };
    /** Returns a point as right, up and towards the viewer. */
    const seen = ([x0, y0, z0]: Vector): Vector => {
      const [y1, z1] = spin([y0, z0], roll);
      const [z2, x1] = spin([z1, x0], pitch);
      const [right, away] = spin([x1, y1], yaw);
      return [right, ...spin([away, z2], (-tilt * 180) / Math.PI)];
    };
    const solids = figureOf(robot).map(({ paint, faces }) => {
      const turned = faces.map((face) => face.map(seen));
      const depths = turned.flat().map(([, , near]) => near);
      return { paint, faces: turned, near: depths.reduce((sum, near) => sum + near / depths.length, 0) };
    });
    return (
      <g class="model">
        {solids
          .sort((a, b) => a.near - b.near)
          .flatMap(({ paint, faces }) => faces.map((face) => ({ paint, face, normal: normalOf(face) })))
          .filter(({ normal }) => normal[2] > 0)
          .map(({ paint, face, normal: [right, up] }, n) => (
            <polygon
              key={n}
              class={paint}
              points={face.map(([x, y]) => `${(x * scale).toFixed(1)},${(-y * scale).toFixed(1)}`).join(" ")}
              style={{ "--light": `${Math.round(78 + 20 * up - 9 * right)}%` }}
            />
          ))}
      </g>
    );
  }, [robot, roll, pitch, yaw, scale, tilt]);
}

function normalOf([a = [0, 0, 0], b = a, c = a]: Vector[]): Vector {
  const [ux, uy, uz] = [b[0] - a[0], b[1] - a[1], b[2] - a[2]];
  const [vx, vy, vz] = [c[0] - b[0], c[1] - b[1], c[2] - b[2]];
  const [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
  const length = Math.hypot(x, y, z);
  return [x / length, y / length, z / length];
}

interface BodyProps {
  /** Its class. */
  name: string;
  pose: Pick<Pose, "x" | "y" | "yaw">;
  /** Draws only the outline, grown by so many metres. */
  margin?: number;
  /** The whole pose, for a model to be drawn in 3D. */
  solid?: Pose;
}

export function Body({ name, pose, margin, solid }: BodyProps) {
  const { scene, viewport, is3D } = useView();
  const [robot, { scale }] = [scene.robot.value, viewport.value];
  if (!robot) return null;
  const { rear, front, right, left } = boundsOf(robot);
  const arrow = Math.max(0.21 * Math.min(front - rear, 1.4 * (left - right)) * scale, LEAST_ARROW_PX);
  const modelled = solid && is3D.value && (front - rear) * scale >= LEAST_MODEL_PX;
  return (
    <Mark at={pose} name={name}>
      <g class="outline" transform={`matrix(${axes(viewport.value)} 0 0) rotate(${inDegrees(pose.yaw)})`}>
        <Outline robot={robot} margin={margin} />
        {margin === undefined && !modelled && (
          <path
            d="M1.15 0-.8.8-.4 0-.8-.8Z"
            transform={`translate(${((front + rear) / 2) * scale}) scale(${arrow})`}
          />
        )}
      </g>
      {modelled && <Model robot={robot} pose={solid} />}
    </Mark>
  );
}
