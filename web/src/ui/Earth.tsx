// Where the robot is on the Earth: its position in degrees, its receiver, and placing a site by hand.

import { useSignal } from "@preact/signals";
import type { TargetedSubmitEvent } from "preact";
import type { Receiver, State } from "../link/protocol";
import { mayOrder } from "../model/control";
import { placeSite, RECEIVER, unplaceSite } from "../model/earth";
import { capital, duration, size } from "../model/format";
import { isViewer } from "../model/live";
import { places } from "../model/saved";
import { Button, Figures } from "./parts";
import { Section } from "./Section";

const within = (metres: number) => `± ${size(Math.max(0.01, Number(metres.toPrecision(2))))}`;

/** It never writes a minus before zero. */
const fixed = (value: number, digits: number) => (Number(value.toFixed(digits)) || 0).toFixed(digits);

function Position({ geo }: { geo: NonNullable<State["geo"]> }) {
  return (
    <>
      <p class="degrees">
        {fixed(geo.lat, 7)}, {fixed(geo.lon, 7)}
      </p>
      <Figures
        of={{
          Within: within(geo.uncertainty),
          Heading: `${Math.round(geo.heading_deg) % 360}° ± ${Math.ceil(geo.heading_uncertainty_deg)}°`,
          Altitude: `${fixed(geo.alt, 1)} m`,
        }}
      />
    </>
  );
}

function ReceiverState({ status, stated, deviation, age }: Receiver) {
  const { tone, why } = RECEIVER[status];
  const hasFix = status !== "no_fix" && status !== "silent";
  return (
    <p class={`help ${tone === "good" ? "calm" : tone}`}>
      <strong>The receiver.</strong> {why}
      {hasFix && deviation !== null && (
        <>
          {" "}
          It states {stated === null ? "no accuracy" : within(stated)}, and the track bears out{" "}
          {within(deviation)}.
        </>
      )}
      {!hasFix && age !== null && ` Odometry has carried the position for ${duration(age)}.`}
    </p>
  );
}

const ENDS = ["First", "Second"];

/** A list of choices shows its first, so the two lists begin with different places. */
const startingAt = (index: number) => [...places.value.slice(index), ...places.value.slice(0, index)];

function KnownPoints({ onDone }: { onDone(): void }) {
  async function submit(event: TargetedSubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    if (await placeSite(ENDS.map((end) => ({ place: `${form.get(end)}`, text: `${form.get(`${end} at`)}` }))))
      onDone();
  }
  if (places.value.length < 2) {
    return <p class="help warning">First save two places, far apart, whose coordinates you know.</p>;
  }
  return (
    <form class="known-points" aria-label="Two known points" onSubmit={submit}>
      {ENDS.map((end, index) => (
        <div key={end} class="naming">
          <select name={end} aria-label={`${end} place`}>
            {startingAt(index).map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
          </select>
          <input
            name={`${end} at`}
            type="text"
            required
            maxLength={200}
            aria-label={`${end} place's latitude and longitude`}
            placeholder="Latitude, longitude"
          />
        </div>
      ))}
      <button type="submit" class="button" disabled={!mayOrder.value}>
        Place the site
      </button>
    </form>
  );
}

function ByHand({ placed }: { placed: boolean }) {
  const open = useSignal(false);
  const toggle = () => {
    open.value = !open.value;
  };
  return (
    <>
      {open.value && <KnownPoints onDone={toggle} />}
      <div class="buttons">
        <Button disabled={!mayOrder.value} onClick={toggle}>
          {open.value ? "Cancel" : "Place by two points"}
        </Button>
        {placed && !open.value && (
          <Button disabled={!mayOrder.value} onClick={unplaceSite}>
            Undo the placing
          </Button>
        )}
      </div>
    </>
  );
}

function waiting({ gnss, site }: State): string {
  if (gnss && gnss.age !== null) return "Drive a few metres, so that the fixes show the heading.";
  if (site?.anchor)
    return "The site is placed on the Earth. The position follows once the robot is localized.";
  return gnss ? "The position follows once the receiver has a fix." : "This robot has no GNSS receiver.";
}

export function Earth({ now }: { now: State }) {
  const { geo, gnss, site } = now;
  const byHand = site?.anchor?.by_hand ?? false;
  const receiver = gnss && RECEIVER[gnss.status];
  const note = [receiver && capital(receiver.word), geo && within(geo.uncertainty)]
    .filter(Boolean)
    .join(", ");
  return (
    <Section name="On the Earth" note={note} tone={receiver?.tone ?? "good"}>
      {geo ? <Position geo={geo} /> : <p class="help calm">{waiting(now)}</p>}
      {gnss && <ReceiverState {...gnss} />}
      {byHand && <p class="help calm">The site was placed by two known points.</p>}
      {!isViewer.value && <ByHand placed={byHand} />}
    </Section>
  );
}
