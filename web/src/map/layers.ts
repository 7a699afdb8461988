// The ways of colouring the terrain. Each layer also describes its own legend.

import { computed, signal } from "@preact/signals";
import { ASSUMED, FULL_DANGER, measured, type Tile, UNASSESSED, UNTRAVERSABLE } from "../link/tiles";
import { type Hazard, inUnits, limitOf } from "../model/cellVerdict";
import { plain } from "../model/format";
import type { Scene } from "../model/scene";
import type { Terrain } from "../model/terrain";
import {
  BLOCKED,
  blend,
  CERTAINTY,
  type Colour,
  DANGER,
  ELEVATION,
  type Ramp,
  sampler,
  UNASSESSED_COLOUR,
  UNPICTURED_COLOUR,
} from "./palette";
import type { Texture } from "./textures";
import { roundBelow } from "./viewport";

/** A kind of ground that has a place in the legend. */
export interface Kind {
  label: string;
  colour?: Colour;
  /** Drawn over the cells for which covers is true. */
  texture?: { name: Texture; covers(tile: Tile, i: number): boolean };
}

export interface Layer {
  /** Absent if the colours are the ground's own. */
  ramp?: Ramp;
  /** Evenly spaced along the ramp. */
  ticks?: string[];
  caption: string;
  kinds: Kind[];
  /** Tile bitmaps are kept for as long as this stays the same function. */
  colour(tile: Tile, i: number): Colour | null;
}

const dangerAt = sampler(DANGER);
const elevationAt = sampler(ELEVATION);
const certaintyAt = sampler(CERTAINTY);
const seen = (tile: Tile, i: number) => !Number.isNaN(tile.heights[i]);
const unmeasured = (tile: Tile, i: number) => (seen(tile, i) ? UNASSESSED_COLOUR : null);

const assumed: Kind = {
  label: "Assumed",
  colour: dangerAt(0),
  texture: { name: "rules", covers: (tile, i) => ((tile.flags[i] ?? 0) & ASSUMED) !== 0 },
};
const untraversable: Kind = {
  label: "Untraversable",
  colour: BLOCKED,
  texture: { name: "hatch", covers: (tile, i) => tile.dangers[i] === UNTRAVERSABLE },
};
const unjudged: Kind = { label: "Not assessed", colour: UNASSESSED_COLOUR };
const unknown: Kind = { label: "Unknown" };

function above(most: number): Kind {
  const covers = (tile: Tile, i: number) => {
    const danger = tile.dangers[i] ?? UNASSESSED;
    return danger > most * FULL_DANGER && danger <= FULL_DANGER;
  };
  return { label: "Above d_max", colour: dangerAt(0.6), texture: { name: "dots", covers } };
}

function dangerColour(tile: Tile, i: number): Colour | null {
  const danger = tile.dangers[i] ?? UNASSESSED;
  if (danger === UNASSESSED) return unmeasured(tile, i);
  return danger === UNTRAVERSABLE ? BLOCKED : dangerAt(danger / FULL_DANGER);
}

const danger = ({ dMax }: Scene) =>
  computed<Layer>(() => ({
    ramp: DANGER,
    ticks: ["0 easy", "0.5", "1 limit"],
    caption: "Slope, roughness and step, combined",
    kinds: [untraversable, above(dMax.value), assumed, unjudged, unknown],
    colour: dangerColour,
  }));

function hazard({ robot }: Scene, name: Hazard, caption: string) {
  const most = computed(() => (robot.value ? limitOf(robot.value.limits, name) : 1));
  return computed<Layer>(() => {
    const limit = most.value;
    const covers = (tile: Tile, i: number) => measured(tile, name, i) > limit;
    return {
      ramp: DANGER,
      ticks: [inUnits(name, 0), inUnits(name, limit / 2), `${inUnits(name, limit)} limit`],
      caption,
      kinds: [
        { label: "Over the limit", colour: BLOCKED, texture: { name: "hatch", covers } },
        assumed,
        unjudged,
        unknown,
      ],
      colour(tile, i) {
        const share = measured(tile, name, i) / limit;
        return Number.isNaN(share) ? unmeasured(tile, i) : share > 1 ? BLOCKED : dangerAt(share);
      },
    };
  });
}

const certainty = computed<Layer>(() => ({
  ramp: CERTAINTY,
  ticks: ["0 %", "50 %", "100 %"],
  caption: "Ground seen under the robot",
  kinds: [assumed, unjudged, unknown],
  colour(tile, i) {
    const share = measured(tile, "certainty", i);
    return Number.isNaN(share) ? unmeasured(tile, i) : certaintyAt(share);
  },
}));

const SAMPLES = 4000;
const LEAST_SPAN = 0.1;

/**
 * Returns round heights that span the 1st to the 99th percentile, so that a few outliers do not flatten the
 * colour scale.
 */
function heightRange(terrain: Terrain | undefined): [low: number, high: number] {
  const sample: number[] = [];
  // An odd stride visits every column of a tile.
  const stride = Math.floor(((terrain?.size ?? 0) * 1024) / SAMPLES) | 1;
  let i = 0;
  for (const { heights } of terrain?.all() ?? []) {
    for (; i < heights.length; i += stride) sample.push(heights[i] ?? Number.NaN);
    i -= heights.length;
  }
  const sorted = Float32Array.from(sample.filter(Number.isFinite)).sort();
  const low = sorted[Math.floor(sorted.length * 0.01)] ?? 0;
  const high = Math.max(sorted[Math.floor(sorted.length * 0.99)] ?? 0, low + LEAST_SPAN);
  const step = roundBelow((high - low) / 3);
  return [Math.floor(low / step) * step, Math.ceil(high / step) * step];
}

function elevation({ ground }: Scene) {
  // Two numbers and not a pair, so that an unchanged range keeps the bitmaps.
  const range = computed(() => heightRange(ground.value?.terrain));
  const lowest = computed(() => range.value[0]);
  const highest = computed(() => range.value[1]);

  return computed<Layer>(() => {
    const [low, high] = [lowest.value, highest.value];
    return {
      ramp: ELEVATION,
      ticks: [low, (low + high) / 2, high].map((height) => `${plain(Number(height.toFixed(3)), 4)} m`),
      caption: "Above the robot's base at the start",
      kinds: [assumed, unknown],
      colour: (tile, i) =>
        seen(tile, i) ? elevationAt(((tile.heights[i] ?? 0) - low) / (high - low)) : null,
    };
  });
}

/** Untraversable ground is tinted, since a picture alone could make it look inviting. */
function camera(colours: NonNullable<Scene["colours"]>) {
  const tinted = (colour: Colour) => blend(colour, BLOCKED, 0.3);
  return signal<Layer>({
    caption: "The ground as the camera saw it",
    kinds: [
      { ...untraversable, colour: tinted(0x909090) },
      { label: "Not pictured", colour: UNPICTURED_COLOUR },
      unknown,
    ],
    colour(tile, i) {
      const blocked = tile.dangers[i] === UNTRAVERSABLE;
      if (!seen(tile, i)) return blocked ? BLOCKED : null;
      const colour = colours(tile, i) ?? UNPICTURED_COLOUR;
      return blocked ? tinted(colour) : colour;
    },
  });
}

export const layersOf = (scene: Scene) => ({
  Danger: danger(scene),
  ...(scene.colours && { Camera: camera(scene.colours) }),
  Height: elevation(scene),
  Certainty: certainty,
  Slope: hazard(scene, "slope", "The tilt of the ground under the robot"),
  Roughness: hazard(scene, "roughness", "The ground's distance from a plane"),
  Step: hazard(scene, "step", "The highest step under the robot"),
});

export type LayerName = keyof ReturnType<typeof layersOf>;

export const selected = signal<LayerName>("Danger");
