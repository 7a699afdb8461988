// The traversability limits, and clearing the map.

import { useSignal } from "@preact/signals";
import { ApiError } from "../link/api";
import type { GroundLimits, State } from "../link/protocol";
import { tasks } from "../link/tasks";
import { control, mayOrder } from "../model/control";
import { plain } from "../model/format";
import { hello } from "../model/live";
import { attempt } from "../model/notice";
import { differ, LIMITS } from "../model/restart";
import { Button } from "./parts";
import { NumberField } from "./Rows";
import { Section } from "./Section";

/** Restates a refused length in centimetres, which the fields take. */
function inCentimetres(error: unknown): never {
  const range = error instanceof ApiError && error.range;
  if (!range || range.field === "slope_deg") throw error;
  const [least, most] = [range.least, range.most].map((metres) => plain(100 * metres, 6));
  throw new ApiError(
    error.status,
    `the ${range.field} limit must be from ${least} cm to ${most} cm for this robot`,
  );
}

function Editor({ inForce, own }: { inForce: GroundLimits; own: GroundLimits }) {
  const edits = useSignal<Partial<GroundLimits>>({});
  const shown = { ...inForce, ...edits.value };
  const edit = (change: Partial<GroundLimits>) => {
    edits.value = { ...edits.value, ...change };
  };
  async function apply({ slope_deg, step, roughness }: GroundLimits) {
    const order = async () =>
      tasks.setLimits(await control(), { slope_deg, step, roughness }).catch(inCentimetres);
    if (await attempt("change the limits", order)) edits.value = {};
  }
  return (
    <form
      aria-label="Limits"
      onSubmit={(event) => {
        event.preventDefault();
        void apply(shown);
      }}
    >
      <div class="fields">
        <NumberField
          label="Slope"
          unit="°"
          value={shown.slope_deg}
          onChange={(slope_deg) => edit({ slope_deg })}
        />
        <NumberField
          label="Step"
          unit="cm"
          value={shown.step * 100}
          onChange={(cm) => edit({ step: cm / 100 })}
        />
        <NumberField
          label="Roughness"
          unit="cm"
          value={shown.roughness * 100}
          onChange={(cm) => edit({ roughness: cm / 100 })}
        />
      </div>
      <div class="buttons">
        <button type="submit" class="button primary" disabled={!mayOrder.value || !differ(shown, inForce)}>
          Set limits
        </button>
        <Button
          disabled={!mayOrder.value || !(differ(shown, own) || differ(inForce, own))}
          onClick={() => apply(own)}
        >
          Use the robot's
        </Button>
      </div>
    </form>
  );
}

const reveal = (warning: Element | null) => void warning?.scrollIntoView({ block: "nearest" });

function Clearing({ armed }: { armed: boolean }) {
  const asking = useSignal(false);
  const ask = () => {
    asking.value = !asking.value;
  };
  const clear = () => {
    asking.value = false;
    return attempt("clear the map", async () => tasks.clearMap(await control()));
  };
  return (
    <>
      <div class="buttons">
        <Button disabled={!mayOrder.value} onClick={ask}>
          {asking.value ? "Keep the map" : "Clear map"}
        </Button>
        {asking.value && <Button onClick={clear}>Forget it all</Button>}
      </div>
      {asking.value && (
        <p ref={reveal} class="help warning">
          {armed
            ? "The robot keeps only the ground that it is too close to see again."
            : "The robot will take the ground right around it to be clear."}{" "}
          Zones and waypoints stay.
        </p>
      )}
    </>
  );
}

const ownLimits = (now: State) => hello.value?.robot.limits ?? now.limits;

export const hasRaisedLimits = (now: State) =>
  LIMITS.some((name) => now.limits[name] > ownLimits(now)[name] + 1e-9);

export function Limits({ now }: { now: State }) {
  const [own, raised] = [ownLimits(now), hasRaisedLimits(now)];
  const note = raised ? "Above the robot's own" : differ(now.limits, own) ? "Lowered" : "";
  return (
    <Section name="Limits and map" note={note} tone={raised ? "warning" : "calm"}>
      <p class="help calm">Ground beyond any of these limits is untraversable.</p>
      <Editor inForce={now.limits} own={own} />
      <Clearing armed={now.armed} />
    </Section>
  );
}
