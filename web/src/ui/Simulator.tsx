// Switching the simulated robot and its world.

import { useSignal, useSignalEffect } from "@preact/signals";
import type { TargetedSubmitEvent } from "preact";
import { request } from "../link/api";
import type { Simulation } from "../link/protocol";
import { mayOrder } from "../model/control";
import { hello } from "../model/live";
import { setSpeed, simulate, switching } from "../model/scenarios";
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

function Scenes() {
  const now = useSignal<Simulation | null>(null);
  useSignalEffect(() => {
    // Each hello may be another scene's.
    if (hello.value)
      void request<Simulation>("GET", "/simulation").then(
        (simulation) => {
          now.value = simulation;
        },
        () => {}, // the next hello asks again
      );
  });
  if (!now.value) return null;
  const { robot, world, seed, speed, robots, worlds } = now.value;
  const edit = (change: Partial<Simulation>) => {
    now.value &&= { ...now.value, ...change };
  };
  function submit(event: TargetedSubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    void simulate({ robot, world, seed: Number(new FormData(event.currentTarget).get("seed")) });
  }
  const pace = async (speed: number) => (await setSpeed(speed)) && edit({ speed });
  return (
    <>
      <fieldset class="switch" aria-label="Speed of the simulation" disabled={!mayOrder.value}>
        {[...new Set([...SPEEDS, speed])]
          .sort((a, b) => a - b)
          .map((choice) => (
            <button key={choice} type="button" aria-pressed={choice === speed} onClick={() => pace(choice)}>
              {choice}×
            </button>
          ))}
      </fieldset>
      <p class="help calm">
        It runs as fast as this computer allows, up to that speed. Another scene ends the mission.
      </p>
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
  const now = hello.value;
  if (now?.source !== "simulation") return null;
  return (
    <Section name="Simulator" note={`${now.name} in ${now.world}`}>
      <Scenes />
    </Section>
  );
}
