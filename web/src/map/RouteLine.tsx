// A route, with the stretches that cross unassessed ground or are driven in reverse drawn apart from the
// rest, and with the outline that the robot sweeps in a tight place.

import type { Manoeuvres, Point } from "../link/protocol";
import { UNASSESSED } from "../link/tiles";
import { outlineOf, placed } from "../model/shape";
import type { Terrain } from "../model/terrain";
import { Line, Polygon } from "./shapes";
import { useView } from "./view";

/** The most places at which one straight leg is looked up. */
const LEG_SAMPLES = 2000;

function unseenStretches(route: readonly Point[], terrain: Terrain): Point[][] {
  const stretches: Point[][] = [];
  let open: Point[] | null = null;
  for (const [leg, [x1, y1]] of route.slice(1).entries()) {
    const [x0, y0] = route[leg] ?? [x1, y1];
    // A diagonal's samples then fall on the centres of its cells, as the planner's do.
    const cells = Math.round(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)) / terrain.lattice.cell);
    const samples = Math.min(Math.max(cells, 1), LEG_SAMPLES);
    const along = (n: number): Point => [x0 + ((x1 - x0) * n) / samples, y0 + ((y1 - y0) * n) / samples];
    for (let n = 1; n <= samples; n++) {
      const cell = terrain.cell(along(n));
      if (cell && cell.tile.dangers[cell.i] !== UNASSESSED) {
        open?.push(along(n - 1));
        open = null;
      } else if (!open) {
        open = [along(n - 1)];
        stretches.push(open);
      }
    }
    open?.push([x1, y1]);
  }
  return stretches;
}

interface RouteProps {
  name: string;
  points: readonly Point[];
  manoeuvres: Manoeuvres;
}

export function RouteLine({ name, points, manoeuvres: { reversing, tight } }: RouteProps) {
  const { ground, robot } = useView().scene;
  const [terrain, outline] = [ground.value?.terrain, robot.value ? outlineOf(robot.value) : []];
  return (
    <>
      {tight?.map(([x, y, yaw]) => (
        <Polygon key={`${x} ${y} ${yaw}`} name="swept" points={placed(outline, { x, y, yaw })} />
      ))}
      <Line name={name} points={points} />
      {terrain &&
        unseenStretches(points, terrain).map((stretch) => (
          <Line key={`${stretch[0]}`} name="unseen" points={stretch} />
        ))}
      {reversing?.map((stretch) => (
        <Line key={`${stretch[0]}`} name="reversing" points={stretch} />
      ))}
    </>
  );
}
