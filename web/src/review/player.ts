// Plays one mission. It tracks the moment that is requested, and the scene of the last moment that has loaded.

import { batch, computed, signal } from "@preact/signals";
import { missions } from "../link/missions";
import type { PastMoment, PastSite, Placement, Point, Timeline } from "../link/protocol";
import type { Scene } from "../model/scene";
import type { Terrain } from "../model/terrain";
import { coalesceWithRetry } from "./coalesce";
import { generationAt, PastGround } from "./pastGround";

const TICK_MS = 100;

export class Player {
  /** The moment that is wanted. */
  readonly at = signal(0);
  readonly playing = signal(false);
  readonly rate = signal(1);
  /** The moment that is on the screen. */
  readonly shown = signal<(PastMoment & { at: number }) | null>(null);
  /** The address of the camera's frame. */
  readonly frame = signal<string | null>(null);
  readonly failure = signal<string | null>(null);
  private readonly whole = signal(false);
  readonly loading = computed(() => !this.whole.value || this.shown.value?.at !== this.at.value);
  /** Which of the mission's maps is on the screen, from 0. */
  readonly generation = computed(() => generationAt(this.timeline, this.shown.value?.at ?? this.at.peek()));
  readonly level = computed(() => this.timeline.maps[this.generation.value]?.level ?? 0);
  readonly scene: Scene;
  /** The mission's site as it is today, once that has loaded. */
  readonly site = signal<PastSite | null>(null);
  /** Where the world frame lay in that site at the moment on the screen. Null unless the robot was localized. */
  readonly worldInSite = computed((): Placement | null => {
    const series = this.shown.value?.series;
    const [x, y, yaw] = [series?.["site.x"], series?.["site.y"], series?.["site.yaw"]];
    return typeof x === "number" && typeof y === "number" && typeof yaw === "number" ? { x, y, yaw } : null;
  });

  private readonly ground = signal<{ terrain: Terrain } | null>(null);
  private readonly past: PastGround;
  private frameAt: number | null = null;

  constructor(
    readonly timeline: Timeline,
    at: number,
  ) {
    this.past = new PastGround(timeline);
    this.seek(at);
    const { description } = timeline.mission;
    // Each apart, so that the ground is coloured again only when a limit has changed.
    const limit = (name: string) => computed(() => this.shown.value?.series[`limit.${name}`] ?? undefined);
    const [slope, step, roughness] = [limit("slope"), limit("step"), limit("roughness")];
    this.scene = {
      ground: this.ground,
      robot: computed(() => ({
        ...description,
        limits: {
          ...description.limits,
          slope_deg:
            slope.value === undefined
              ? description.limits.slope_deg
              : Math.round((slope.value * 1800) / Math.PI) / 10,
          step: step.value ?? description.limits.step,
          roughness: roughness.value ?? description.limits.roughness,
        },
      })),
      moment: computed(() => {
        const { pose, uncertainty, goal, series } = this.shown.value ?? {};
        const [x, y] = [series?.["target.x"], series?.["target.y"]];
        const follow = typeof x === "number" && typeof y === "number" ? { at: { x, y } } : null;
        return pose ? { pose, uncertainty, goal, follow } : null;
      }),
      path: computed(() => this.shown.value?.path ?? []),
      manoeuvres: computed(() => this.shown.value ?? {}),
      trail: computed(() => this.trail()),
      targetTrail: computed(() => this.trailSoFar(timeline.target)),
      remembered: computed(() =>
        this.site.value?.picture && this.worldInSite.value ? "The site today" : null,
      ),
      anchor: signal(timeline.anchor),
      dMax: computed(() => this.shown.value?.series.d_max ?? 1),
      whole: signal(timeline.maps.some(({ tiles }) => tiles.length > 0)),
    };
  }

  get duration(): number {
    return this.timeline.mission.duration;
  }

  seek(at: number) {
    this.at.value = Math.min(this.duration, Math.max(0, Math.round(at * 1000) / 1000));
  }

  toggle() {
    if (!this.playing.value && this.at.value >= this.duration) this.seek(0);
    this.playing.value = !this.playing.value;
  }

  /** Plays and fetches until the returned function is called. */
  run(): () => void {
    const end = new AbortController();
    const report = (failure: string | null) => {
      this.failure.value = failure;
    };
    const subscriptions = [
      this.at.subscribe(coalesceWithRetry(() => this.openMoment(), report, end.signal)),
      // Apart from the rest, so that on a poor link only the pictures fall behind.
      this.shown.subscribe(coalesceWithRetry(() => this.openFrame(), report, end.signal)),
    ];
    let last = performance.now();
    const ticker = setInterval(() => {
      const elapsed = (performance.now() - last) / 1000;
      last = performance.now();
      if (!this.playing.value || this.failure.value) return;
      const next = this.at.value + elapsed * this.rate.value;
      this.seek(next < this.duration ? next : Number.POSITIVE_INFINITY);
      this.playing.value = next < this.duration;
    }, TICK_MS);
    return () => {
      end.abort();
      clearInterval(ticker);
      for (const unsubscribe of subscriptions) unsubscribe();
      this.showFrame(null);
    };
  }

  private async openMoment(): Promise<boolean> {
    const { mission, trail } = this.timeline;
    const at = this.at.peek();
    const [, x = 0, y = 0] = trail.find(([then]) => then >= at) ?? trail.at(-1) ?? [];
    const shown = this.shown.peek();
    // Both must have ended before another try, or two would change the terrain at once.
    const opening = [
      shown?.at === at ? shown : missions.moment(mission.id, at),
      this.past.open(at, [x, y]),
    ] as const;
    await Promise.allSettled(opening);
    const [moment, { ground, whole }] = await Promise.all(opening);
    batch(() => {
      this.shown.value = { ...moment, at };
      this.ground.value = ground;
      this.whole.value = whole;
    });
    return whole;
  }

  private async openFrame(): Promise<boolean> {
    const at = this.shown.peek()?.frame ?? null;
    if (at !== this.frameAt) {
      this.showFrame(at === null ? null : await missions.frame(this.timeline.mission.id, at));
      this.frameAt = at;
    }
    return true;
  }

  private showFrame(file: Blob | null) {
    const old = this.frame.peek();
    this.frame.value = file && URL.createObjectURL(file);
    // The page may not have begun to load it yet.
    if (old) setTimeout(() => URL.revokeObjectURL(old), 10_000);
  }

  /** Returns as much of a trail as had been made on this map: another floor's would mislead. */
  private trailSoFar(trail: Timeline["trail"]): Point[] {
    const at = this.shown.value?.at ?? 0;
    const from = this.timeline.maps[this.generation.value]?.at ?? 0;
    return trail.filter(([then]) => then >= from && then <= at).map(([, x, y]): Point => [x, y]);
  }

  private trail(): Point[] {
    const [points, pose] = [this.trailSoFar(this.timeline.trail), this.shown.value?.pose];
    return pose ? [...points, [pose.x, pose.y]] : points;
  }
}
