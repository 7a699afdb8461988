// A map's camera. It follows the robot until the operator moves it.

import { computed, effect, signal, untracked } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Anchor, Point } from "../link/protocol";
import { hello } from "../model/live";
import { kept } from "../model/persisted";
import { liveScene, type Scene } from "../model/scene";
import { sizeOf, wrapAngle } from "../model/shape";
import { around, type Bounds } from "../model/terrain";
import { type Layer, type LayerName, layersOf, selected } from "./layers";
import { shift } from "./mercator";
import {
  type Area,
  apart,
  between,
  extent,
  fitted,
  holds,
  middle,
  moved,
  pinned,
  roundBelow,
  toScreen,
  toWorld,
  type Viewport,
} from "./viewport";

/** The room around the robot and its goal, in the robot's lengths. */
const MARGIN = 1.1;
/** The least that a fresh view spans, in the robot's lengths. */
const SURROUNDINGS = 8;
/** The share of the view that a whole map takes, leaving it room to grow. */
const WHOLE_FILL = 0.86;
const SCALE_BAR_PX = 130;
/** The 3D view starts behind the robot's first heading, and a little to its right. */
const INITIAL_3D_ANGLES = { turn: 0.6, tilt: 0.95 };
const [LEAST_TILT, GREATEST_TILT] = [0.15, 1.35];
/** In 3D a line meets the ground this often, in CSS pixels, unless it is very long. */
const DRAPE_PX = 8;
const MOST_DRAPES = 64;
/** How far the robot may turn before a chasing view does, which keeps a walker's sway out of the picture. */
const CHASE_SLACK = 0.06;
/** The most that a chasing view spans at first, in the robot's lengths. */
const CHASE_SPAN = 4.5;

/** The anchor moves a little with every fix. The view follows it once the ground would shift by a pixel this far away. */
const ANCHOR_REACH_PX = 500;

const wantsNorthUp = kept("north-up", false);

export class View {
  readonly viewport = signal<Viewport>({ scale: 100, left: 0, top: 0, level: 0, turn: 0, tilt: 0 });
  readonly following = signal(true);
  /** Whether the 3D view keeps behind the robot. */
  readonly chasing = signal(false);
  readonly is3D = computed(() => this.viewport.value.tilt > 0);
  /** The pixel that the operator points at. */
  readonly pointer = signal<Point | null>(null);
  /** The length of the scale bar, and the spacing of the grid, in metres. */
  readonly scaleStep = computed(() => roundBelow(SCALE_BAR_PX / this.viewport.value.scale));
  /** Where the world frame lies on the Earth, as it is drawn. */
  readonly anchor = signal<Anchor | null>(null);
  readonly isPlaced = computed(() => this.anchor.value !== null);
  readonly northUp = computed(() => wantsNorthUp.value && this.isPlaced.value && !this.chasing.value);
  readonly layers;
  /** The layer that the operator has selected, if this scene has it. */
  readonly layerName = computed((): LayerName => (selected.value in this.layers ? selected.value : "Danger"));
  readonly layer = computed((): Layer => (this.layers[selected.value] ?? this.layers.Danger).value);

  /** The part of the map that no panel covers. */
  clear: Area = { left: 0, top: 0, width: 1, height: 1 };
  /** Whether the viewport has been chosen for this robot and this window. */
  private readonly framed = signal(false);

  constructor(readonly scene: Scene) {
    this.layers = layersOf(scene);
  }

  /** Returns where a point of the ground is on the map, in CSS pixels. */
  project(point: Point): Point {
    const terrain = this.is3D.value ? this.scene.ground.value?.terrain : undefined;
    return toScreen(this.viewport.value, point, terrain?.heightNear(point));
  }

  /** Returns the point of the ground that shows at a pixel. */
  unproject(pixel: Point): Point {
    const [v, terrain] = [this.viewport.value, this.scene.ground.peek()?.terrain];
    const ray = (z: number) => toWorld(v, pixel, z);
    return (v.tilt > 0 && terrain?.hit(ray)) || ray(v.level);
  }

  /** Returns a line with enough points to follow the ground's relief. */
  draped(line: readonly Point[]): readonly Point[] {
    if (!this.is3D.value) return line;
    const { scale } = this.viewport.value;
    return line.flatMap((to, n) => {
      const from = line[n - 1] ?? to;
      const length = Math.min(Math.floor((apart(from, to) * scale) / DRAPE_PX) + 1, MOST_DRAPES);
      return Array.from({ length }, (_, k) => between(from, to, (k + 1) / length));
    });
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
    this.chasing.value = false;
    this.viewport.value = moved(this.viewport.value, from, to, factor);
  }

  zoom(factor: number) {
    if (this.scene.whole.value) this.following.value = false;
    this.viewport.value = moved(this.viewport.value, this.middle, this.middle, factor);
  }

  set3D(is3D: boolean) {
    this.chasing.value = false;
    const { turn, tilt } = is3D ? INITIAL_3D_ANGLES : { turn: 0, tilt: 0 };
    this.swing({ turn: this.northTurn ?? turn, tilt });
  }

  setNorthUp(northUp: boolean) {
    wantsNorthUp.value = northUp;
    this.chasing.value = false;
  }

  /** The turn that puts north up, if that is wanted. */
  private get northTurn(): number | null {
    const anchor = this.anchor.value;
    return anchor && this.northUp.value ? Math.PI / 2 - anchor.heading : null;
  }

  /** Follows the scene's anchor, and keeps north up if that is wanted, until the returned function is called. */
  keepOriented(): () => void {
    const endFollowing = effect(() => {
      const [now, drawn] = [this.scene.anchor.value, this.anchor.peek()];
      const { scale } = this.viewport.peek();
      const here = untracked(() => this.robotAt);
      if (!now || !drawn || shift(drawn, now, here, ANCHOR_REACH_PX / scale) * scale > 1)
        this.anchor.value = now;
    });
    const endTurning = effect(() => {
      const { turn, tilt } = this.viewport.peek();
      const wanted = this.northTurn ?? (tilt > 0 ? turn : 0);
      if (wanted !== turn) untracked(() => this.swing({ turn: wanted, tilt }));
    });
    return () => {
      endFollowing();
      endTurning();
    };
  }

  /** Turns and tilts the 3D view. */
  orbit(byTurn: number, byTilt: number) {
    const { turn, tilt } = this.viewport.value;
    if (tilt === 0) return;
    if (byTurn !== 0) this.setNorthUp(false);
    this.swing({ turn: turn + byTurn, tilt: Math.min(Math.max(tilt + byTilt, LEAST_TILT), GREATEST_TILT) });
  }

  /** Looks from another side at the ground in the middle. */
  private swing(angles: typeof INITIAL_3D_ANGLES) {
    this.chasing.value = false;
    const pivot = this.unproject(this.middle);
    const { level } = this.viewport.value;
    this.viewport.value = pinned(
      { ...this.viewport.value, ...angles, level: this.heightAt(pivot) ?? level },
      pivot,
      this.middle,
    );
  }

  private heightAt(point: Point) {
    return this.scene.ground.peek()?.terrain.heightNear(point);
  }

  /** The viewport, with unknown ground as high as the robot's. */
  private get levelled(): Viewport {
    const v = this.viewport.peek();
    return { ...v, level: this.heightAt(this.robotAt) ?? this.scene.moment.peek()?.pose.z ?? v.level };
  }

  follow() {
    this.chasing.value = false;
    this.framed.value = false;
    this.following.value = true;
  }

  /** Keeps the robot in view, until the returned function is called. */
  keepFramed(): () => void {
    return effect(() => {
      const robot = this.scene.robot.value;
      if (this.chasing.value) return this.chase();
      if (!this.following.value || !robot) return;
      if (this.scene.whole.value) this.fitWhole();
      else this.followRobot(robot.diameter, sizeOf(robot));
    });
  }

  /** Brings a place into view, if it is not. */
  reveal(place: Point) {
    if (this.shows(around([place], 0))) return;
    this.frame(around([place, this.robotAt], MARGIN * (this.scene.robot.value?.diameter ?? 1)), 0.9);
  }

  /** Shows all of some ground, and stops following the robot. */
  survey(bounds: Bounds) {
    this.following.value = false;
    this.frame(bounds, WHOLE_FILL);
  }

  private get robotAt(): Point {
    const { x = 0, y = 0 } = this.scene.moment.value?.pose ?? {};
    return [x, y];
  }

  private shows(bounds: Bounds, through = this.viewport.peek()) {
    const centre = between([bounds.west, bounds.south], [bounds.east, bounds.north]);
    return holds(this.clear, extent(through, bounds, this.heightAt(centre)));
  }

  private frame(bounds: Bounds, fill = 1) {
    this.viewport.value = fitted(this.levelled, bounds, this.clear, fill);
    this.framed.value = true;
  }

  /** Begins or ends a chase, which begins close to the robot. */
  setChasing(chasing: boolean) {
    const [robot, v] = [this.scene.robot.peek(), this.viewport.peek()];
    if (chasing && robot) {
      const scale = Math.min(this.clear.width, this.clear.height) / (CHASE_SPAN * sizeOf(robot));
      this.viewport.value = moved(v, this.middle, this.middle, Math.max(1, scale / v.scale));
    }
    this.chasing.value = chasing;
  }

  /** Holds the robot below the middle, heading up the screen. */
  private chase() {
    const [pose, v] = [this.scene.moment.value?.pose, this.viewport.peek()];
    if (!pose) return;
    const lag = wrapAngle(Math.PI / 2 - pose.yaw - v.turn);
    const turn = Math.abs(lag) > 1.1 * CHASE_SLACK ? v.turn + lag - Math.sign(lag) * CHASE_SLACK : v.turn;
    const [left, top] = this.middle;
    const spot: Point = [left, top + this.clear.height / 6];
    if (turn !== v.turn || apart(toScreen(v, this.robotAt, this.levelled.level), spot) > 1)
      this.viewport.value = pinned({ ...this.levelled, turn }, this.robotAt, spot);
  }

  private fitWhole() {
    const seen = this.scene.ground.value?.terrain.bounds;
    if (!seen) return;
    const all = around([this.robotAt, [seen.west, seen.south], [seen.east, seen.north]], 0);
    if (!this.framed.value || !holds(this.clear, extent(this.viewport.peek(), all)))
      this.frame(all, WHOLE_FILL);
  }

  // The view jumps only when the robot nears its edge: a map that holds still is
  // easier to click on, and need not be drawn again for every pose.
  private followRobot(diameter: number, length: number) {
    const robot = this.robotAt;
    const body = around([robot], diameter / 2);
    if (this.framed.value && this.shows(body)) return;

    const interest = this.scene.interest?.peek();
    const target: Point = interest ? [interest.x, interest.y] : robot;
    if (this.framed.value) {
      const both = pinned(this.levelled, between(robot, target), this.middle);
      this.viewport.value = this.shows(body, both) ? both : pinned(both, robot, this.middle);
    } else {
      const spare = (SURROUNDINGS * length - apart(robot, target)) / 2;
      this.frame(around([robot, target], Math.max(MARGIN * length, spare)));
    }
  }
}

export const liveView = new View(liveScene);

// A server that has restarted may show another world, at another scale.
computed(() => `${hello.value?.name} ${hello.value?.world}`).subscribe(() => liveView.follow());

export const ViewContext = createContext(liveView);

/** Returns the view of the map that a component lies on. */
export const useView = () => useContext(ViewContext);
