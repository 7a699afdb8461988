// What a map looks at: by itself the robot, until the operator moves it.

import { computed, effect, signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Point } from "../link/protocol";
import { hello } from "../model/live";
import { liveScene, type Scene } from "../model/scene";
import { around, type Bounds } from "../model/terrain";
import { layersOf, selected } from "./layers";
import {
  type Area,
  apart,
  between,
  centred,
  fitted,
  middle,
  moved,
  roundBelow,
  shows,
  toScreen,
  toWorld,
  type Viewport,
} from "./viewport";

/** The room around the robot and its goal, in the robot's diameters. */
const MARGIN = 1.1;
/** The least that a fresh view spans, in the robot's diameters. */
const SURROUNDINGS = 8;
/** The share of the view that a whole map takes, leaving it room to grow. */
const WHOLE_FILL = 0.86;
const SCALE_BAR_PX = 130;

export class View {
  readonly viewport = signal<Viewport>({ scale: 100, left: 0, top: 0 });
  readonly following = signal(true);
  /** The length of the scale bar, and the spacing of the grid, in metres. */
  readonly scaleStep = computed(() => roundBelow(SCALE_BAR_PX / this.viewport.value.scale));
  readonly layer;

  /** The part of the map that no panel covers. */
  private clear: Area = { left: 0, top: 0, width: 1, height: 1 };
  /** Whether the viewport has been chosen for this robot and this window. */
  private readonly framed = signal(false);

  constructor(readonly scene: Scene) {
    const layers = layersOf(scene);
    this.layer = computed(() => layers[selected.value].value);
  }

  /** Returns where a point of the ground is on the map, in CSS pixels. */
  project(point: Point): Point {
    return toScreen(this.viewport.value, point);
  }

  /** Returns the point of the ground that shows at a pixel. */
  unproject(pixel: Point): Point {
    return toWorld(this.viewport.value, pixel);
  }

  get middle(): Point {
    return middle(this.clear);
  }

  setClearArea(area: Area, windowChanged: boolean) {
    this.clear = area;
    if (windowChanged && this.following.value) this.framed.value = false;
  }

  move(from: Point, to: Point, factor = 1) {
    this.following.value = false;
    this.viewport.value = moved(this.viewport.value, from, to, factor);
  }

  zoom(factor: number) {
    if (this.scene.whole.value) this.following.value = false;
    this.viewport.value = moved(this.viewport.value, this.middle, this.middle, factor);
  }

  follow() {
    this.framed.value = false;
    this.following.value = true;
  }

  /** Keeps the robot in view, until the returned function is called. */
  keepFramed(): () => void {
    return effect(() => {
      const robot = this.scene.robot.value;
      if (!this.following.value || !robot) return;
      if (this.scene.whole.value) this.fitWhole();
      else this.followRobot(robot.diameter);
    });
  }

  /** Brings a place into view, if it is not. */
  reveal(place: Point) {
    if (this.shows(around([place], 0))) return;
    this.frame(around([place, this.robotAt], MARGIN * (this.scene.robot.value?.diameter ?? 1)), 0.9);
  }

  private get robotAt(): Point {
    const { x = 0, y = 0 } = this.scene.moment.value?.pose ?? {};
    return [x, y];
  }

  private shows(bounds: Bounds, through = this.viewport.peek()) {
    return shows(through, bounds, this.clear);
  }

  private frame(bounds: Bounds, fill = 1) {
    this.viewport.value = fitted(bounds, this.clear, fill);
    this.framed.value = true;
  }

  private fitWhole() {
    const seen = this.scene.ground.value?.terrain.bounds;
    if (!seen) return;
    const all = around([this.robotAt, [seen.west, seen.south], [seen.east, seen.north]], 0);
    if (!this.framed.value || !this.shows(all)) this.frame(all, WHOLE_FILL);
  }

  // The view jumps only when the robot nears its edge: a map that holds still is
  // easier to click on, and need not be drawn again for every pose.
  private followRobot(diameter: number) {
    const robot = this.robotAt;
    const body = around([robot], diameter / 2);
    if (this.framed.value && this.shows(body)) return;

    const interest = this.scene.interest?.peek();
    const target: Point = interest ? [interest.x, interest.y] : robot;
    if (this.framed.value) {
      const both = centred(this.viewport.peek(), between(robot, target), this.clear);
      this.viewport.value = this.shows(body, both) ? both : centred(both, robot, this.clear);
    } else {
      const spare = (SURROUNDINGS * diameter - apart(robot, target)) / 2;
      this.frame(around([robot, target], Math.max(MARGIN * diameter, spare)));
    }
  }
}

export const liveView = new View(liveScene);

// A server that has restarted may show another world, at another scale.
computed(() => `${hello.value?.name} ${hello.value?.world}`).subscribe(() => liveView.follow());

export const ViewContext = createContext(liveView);

/** Returns the view of the map that a component lies on. */
export const useView = () => useContext(ViewContext);
