// The simulation's speed, and switching its robot and its world.

import { useSignal } from "@preact/signals";
import type { TargetedSubmitEvent } from "preact";
import type { Simulation } from "../link/protocol";
import { mayOrder } from "../model/control";
import { setSpeed, simulate, simulation, switching } from "../model/scenarios";
import { Scenarios } from "./Scenarios";
import { Section } from "./Section";

const SPEEDS = [0.5, 1, 2, 4, 8];

interface ChoiceProps {
  label: string;
  chosen: string;
  among: string[];
  choose(name: string): void;
}

function Choice({ label, chosen, among, choose }: ChoiceProps) {
  return (
    <label class="field">
      {label}
      <select value={chosen} onChange={(event) => choose(event.currentTarget.value)}>
        {among.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    </label>
  );
}

export function Speed() {
  if (!simulation.value) return null;
  const { speed } = simulation.value;
  return (
    <div class="shortcut" title="It runs as fast as this computer allows, up to that speed">
      <span>Simulate at</span>
      <fieldset class="switch" aria-label="Speed of the simulation" disabled={!mayOrder.value}>
        {[...new Set([...SPEEDS, speed])]
          .sort((a, b) => a - b)
          .map((choice) => (
            <button
              key={choice}
              type="button"
              aria-pressed={choice === speed}
              onClick={() => setSpeed(choice)}
            >
              {choice}×
            </button>
          ))}
      </fieldset>
    </div>
  );
}

function Scenes({ now }: { now: Simulation }) {
  const edits = useSignal<Partial<Simulation>>({});
  const { robot, world, seed, robots, worlds } = { ...now, ...edits.value };
  const edit = (change: Partial<Simulation>) => {
    edits.value = { ...edits.value, ...change };
  };
  function submit(event: TargetedSubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    void simulate({ robot, world, seed: Number(new FormData(event.currentTarget).get("seed")) });
  }
  return (
    <>
      <p class="help calm">Another scene ends the mission.</p>
      <Scenarios />
      <form class="scenes" aria-label="Simulation" onSubmit={submit}>
        <div class="fields">
          <Choice label="Robot" chosen={robot} among={robots} choose={(robot) => edit({ robot })} />
          <Choice label="World" chosen={world} among={worlds} choose={(world) => edit({ world })} />
          <label class="field">
            Seed
            <input name="seed" type="number" min={0} max={2 ** 32 - 1} required defaultValue={`${seed}`} />
          </label>
        </div>
        <div class="buttons">
          <button type="submit" class="button" disabled={!mayOrder.value || switching.value}>
            Start afresh
          </button>
        </div>
      </form>
    </>
  );
}

export function Simulator() {
  const now = simulation.value;
  if (!now) return null;
  return (
    <Section name="Simulator" note={`${now.robot} in ${now.world}`}>
      <Scenes key={`${now.robot} ${now.world} ${now.seed}`} now={now} />
    </Section>
  );
}
