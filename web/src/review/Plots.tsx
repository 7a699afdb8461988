// A mission's figures against time. All share the timeline's cursor, and dragging on any moves it.

import type { Plots as Figures, PastMoment } from "../link/protocol";
import { capital, plain, sentence } from "../model/format";
import type { Player } from "./player";

const DEGREES = 180 / Math.PI;

interface Chart {
  title: string;
  unit: string;
  /** Which series it has. Where there are several, the last part of each name labels its line. */
  names: RegExp;
  scale?: number;
  digits: number;
  /** The least that its axis spans, so that noise does not look like news. */
  least: number;
}

const CHARTS: Chart[] = [
  { title: "Speed", unit: "m/s", names: /^speed$/, digits: 2, least: 0.05 },
  { title: "Attitude", unit: "°", names: /^(roll|pitch)$/, scale: DEGREES, digits: 1, least: 2 },
  { title: "Uncertainty", unit: "cm", names: /^uncertainty$/, scale: 100, digits: 1, least: 1 },
  { title: "Uncertainty on the Earth", unit: "m", names: /^geo\.uncertainty$/, digits: 2, least: 0.05 },
  { title: "Danger", unit: "", names: /^danger$/, digits: 2, least: 1 },
  { title: "Odometry", unit: "m/s", names: /^speed\./, digits: 2, least: 0.05 },
  { title: "Target", unit: "m", names: /^target\.range$/, digits: 2, least: 1 },
  { title: "Battery", unit: "%", names: /^battery$/, scale: 100, digits: 0, least: 100 },
];

function valueAt({ pose, speed, uncertainty, series }: PastMoment, name: string): number | null {
  const all: Record<string, number | null | undefined> = { ...series, ...pose, speed, uncertainty };
  return all[name] ?? null;
}

/** Returns a round number that is at least a size. */
function roundAbove(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 1.5, 2, 3, 5, 7.5].find((factor) => factor * power >= size) ?? 10);
}

/** Returns an SVG path in seconds and values, with a gap wherever one is unknown. */
function outline(values: (number | null)[], step: number, scale: number): string {
  return values
    .map((value, i) => {
      if (value === null) return "";
      const point = `${((i + 0.5) * step).toFixed(2)} ${(-value * scale).toFixed(4)}`;
      return (values[i - 1] ?? null) === null ? `M${point}h0` : `L${point}`;
    })
    .join("");
}

function Reading({ player, chart, name }: { player: Player; chart: Chart; name: string }) {
  const value = player.shown.value && valueAt(player.shown.value, name);
  if (value === null) return <strong>–</strong>;
  const figure = (value * (chart.scale ?? 1)).toFixed(chart.digits);
  return <strong>{figure.replace("-", Number(figure) === 0 ? "" : "−")}</strong>;
}

function Cursor({ player }: { player: Player }) {
  return <div class="cursor" style={{ left: `${(100 * player.at.value) / (player.duration || 1)}%` }} />;
}

function Plot({ player, chart, figures }: { player: Player; chart: Chart; figures: Figures }) {
  const { title, unit, names, scale = 1, least } = chart;
  const lines = Object.entries(figures.series).filter(([name]) => names.test(name));
  if (lines.length === 0) return null;
  const known = lines.flatMap(([, values]) => values.map((value) => (value ?? 0) * scale));
  const top = roundAbove(Math.max(least, ...known.map(Math.abs)));
  const bottom = known.some((value) => value < 0) ? -top : 0;

  function scrub(event: PointerEvent & { currentTarget: HTMLElement }) {
    if (event.buttons !== 1) return;
    const { left, width } = event.currentTarget.getBoundingClientRect();
    player.seek(((event.clientX - left) / width) * player.duration);
  }
  return (
    <figure class="plot" aria-label={title}>
      <figcaption>
        <span>
          {title} <small>{unit}</small>
        </span>
        {lines.map(([name], i) => (
          <span key={name} class={`line-${i}`}>
            {name !== title.toLowerCase() && <small class="key">{capital(name.replace(/.*\./, ""))}</small>}
            <Reading player={player} chart={chart} name={name} />
          </span>
        ))}
      </figcaption>
      <div class="axis" aria-hidden="true">
        <span>{plain(top)}</span>
        <span>{plain(bottom)}</span>
      </div>
      <div class="paper" onPointerDown={scrub} onPointerMove={scrub}>
        <svg
          viewBox={`0 ${-top} ${player.duration || 1} ${top - bottom}`}
          preserveAspectRatio="none"
          aria-hidden="true"
        >
          {lines.map(([name, values], i) => (
            <path key={name} class={`line-${i}`} d={outline(values, figures.step, scale)} />
          ))}
        </svg>
        <Cursor player={player} />
      </div>
    </figure>
  );
}

export function Plots({ player, figures, failure }: { player: Player; figures?: Figures; failure?: string }) {
  if (failure) return <p class="remark">The plots could not be loaded. {sentence(failure)}</p>;
  if (!figures) return <p class="remark">Loading…</p>;
  if (!figures.series.speed) return <p class="remark">The robot had no pose during this mission.</p>;
  return (
    <>
      {CHARTS.map((chart) => (
        <Plot key={chart.title} player={player} chart={chart} figures={figures} />
      ))}
    </>
  );
}
