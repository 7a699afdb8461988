// The health of each odometry source, and which feet are in contact.

import type { Fault, Foot, Health, MotionSource } from "../link/protocol";
import { RECEIVER } from "../model/earth";
import { standing } from "../model/faults";
import { sensorTitle, type Tone } from "../model/format";
import { state } from "../model/live";

const HEALTH: Record<Health, { tone: Tone; word: string; why?: string }> = {
  ok: { tone: "good", word: "OK" },
  standby: { tone: "calm", word: "standby" },
  doubted: { tone: "warning", word: "doubted", why: "disagrees with the rest, and counts for less" },
  lost: { tone: "warning", word: "lost", why: "heard, but cannot tell the motion" },
  silent: { tone: "alarm", word: "silent", why: "not heard" },
};

/** A foot's bar is full at this many even shares of the robot's weight, as in a trot. */
const FULL_LOAD = 2;

/** In tenths, so that the noise in the loads of a robot that stands does not redraw the bars. */
const barWidth = (load: number) => `${10 * Math.round(10 * Math.min(load / FULL_LOAD, 1))}%`;

/** A lasting fault comes before the health of the moment, which may well be sound. */
function Badge({ name, health, faults }: MotionSource & { faults: Fault[] }) {
  const { tone, word, why } = (health !== "silent" && standing(faults, name)) || HEALTH[health];
  return (
    <li class={`badge ${tone}`} title={why}>
      {sensorTitle(name)} {word}
    </li>
  );
}

function Feet({ feet }: { feet: Foot[] }) {
  return (
    <ul class="feet" aria-label="Feet">
      {feet.map(({ name, contact, load }) => (
        <li key={name} class={contact ? "down" : undefined} title={name}>
          <span class="load" role="img" aria-label={contact ? "on the ground" : "in the air"}>
            <span style={{ width: barWidth(load ?? 0) }} />
          </span>
          {name.replace(/[_-]?foot[_-]?/i, "") || name}
        </li>
      ))}
    </ul>
  );
}

export function Sources() {
  const now = state.value;
  if (!now?.located || now.sources.length === 0) return null;
  const receiver = now.gnss && RECEIVER[now.gnss.status];
  return (
    <section class="sources card" aria-label="Sources of motion">
      <ul class="health">
        {now.sources.map((source) => (
          <Badge key={source.name} {...source} faults={now.faults} />
        ))}
        {receiver && (
          <li class={`badge ${receiver.tone}`} title={receiver.why}>
            GNSS {receiver.word}
          </li>
        )}
      </ul>
      {now.feet.length > 0 && <Feet feet={now.feet} />}
    </section>
  );
}
