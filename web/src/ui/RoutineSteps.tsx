// The steps of the open routine, and the means to change them.

import type { Step } from "../link/routines";
import { mayOrder } from "../model/control";
import { levels } from "../model/floors";
import { sentence } from "../model/format";
import { placesAreOnMap } from "../model/places";
import {
  addStep,
  changeStep,
  chosenStep,
  describe,
  moveStep,
  pickLook,
  pickNewStop,
  pickStop,
  removeStep,
} from "../model/routineEditing";
import { listing, outlook } from "../model/routines";
import { places } from "../model/saved";
import { Choice, Entry } from "./Choice";
import { Button } from "./parts";
import { IconButton } from "./Rows";

const WAIT_S = 5;
const FLIGHTS: Step[] = [{ flight: "up" }, { flight: "down" }];

function Row({ step, index, count }: { step: Step; index: number; count: number }) {
  const [name, isChosen] = [`step ${index + 1}`, chosenStep.value === index];
  const choose = () => {
    chosenStep.value = isChosen ? -1 : index;
  };
  return (
    <li>
      <b>{index + 1}</b>
      <button type="button" class="what" aria-pressed={isChosen} onClick={choose}>
        {describe(step)}
        {outlook.value?.steps[index]?.code && <small class="warning">No route at present</small>}
      </button>
      {isChosen && (
        <>
          <IconButton
            icon="up"
            label={`Move ${name} up`}
            idle={index === 0}
            onClick={() => moveStep(index, index - 1)}
          />
          <IconButton
            icon="chevron"
            label={`Move ${name} down`}
            idle={index === count - 1}
            onClick={() => moveStep(index, index + 1)}
          />
          {count > 1 && (
            <IconButton icon="close" label={`Remove ${name}`} onClick={() => removeStep(index)} />
          )}
        </>
      )}
    </li>
  );
}

function Details({ step, index }: { step: Step; index: number }) {
  const { goto, path, look, photo, wait } = step;
  const change = (to: Step) => changeStep(index, to);
  const own = (key: "speed" | "d_max" | "beta", label: string, unit?: string) => (
    <Entry
      label={label}
      type="number"
      unit={unit}
      placeholder="usual"
      value={step[key]}
      onChange={(text) => change({ [key]: text ? Number(text) : undefined })}
    />
  );
  const obstacle = outlook.value?.steps[index]?.reason;
  return (
    <fieldset class="step-details" aria-label={`Step ${index + 1}`}>
      {obstacle && <p class="help warning">{sentence(obstacle)}</p>}
      {photo && (
        <Entry label="Label" type="text" value={photo} onChange={(text) => change({ photo: text.trim() })} />
      )}
      {wait !== undefined && (
        <Entry
          label="Wait"
          type="number"
          unit="s"
          value={wait}
          onChange={(text) => change({ wait: Number(text) })}
        />
      )}
      {look && (
        <Entry
          label="Height above the robot's base"
          type="number"
          unit="m"
          value={look.height ?? 0}
          onChange={(text) => change({ look: { ...look, height: Number(text) } })}
        />
      )}
      {(goto || path) && (
        <div class="fields">
          {own("speed", "Speed", "m/s")}
          {own("d_max", "d_max")}
          {own("beta", "β")}
        </div>
      )}
      {goto && (
        <Button disabled={!placesAreOnMap.value} onClick={() => pickStop(goto)}>
          Move the stop on the map
        </Button>
      )}
    </fieldset>
  );
}

/** What can be added, by its words. */
function additions(steps: Step[]): Map<string, () => unknown> {
  const before = chosenStep.value < 0 ? steps : steps.slice(0, chosenStep.value + 1);
  const stop = before.findLast(({ goto }) => goto)?.goto;
  const ready: Step[] = [
    ...places.value.map(({ name }) => ({ goto: name })),
    ...(levels.value.length > 0 ? FLIGHTS : []),
    ...(listing.value?.services ?? []).map((call) => ({ call })),
  ];
  const all = new Map<string, () => unknown>();
  if (placesAreOnMap.value)
    all.set("A new stop, on the map", pickNewStop).set("Look at a point on the map", pickLook);
  all
    .set("Take a photo", () => addStep({ photo: stop ?? "Photo" }))
    .set("Wait", () => addStep({ wait: WAIT_S }));
  for (const step of ready) all.set(describe(step), () => addStep(step));
  return all;
}

export function RoutineSteps({ steps }: { steps: Step[] }) {
  const [chosen, choices] = [steps[chosenStep.value], additions(steps)];
  return (
    <fieldset class="routine-part" aria-label="Steps" disabled={!mayOrder.value}>
      {steps.length > 0 && (
        <ol class="rows" aria-label="Steps in order">
          {steps.map((step, index) => (
            <Row key={index} step={step} index={index} count={steps.length} />
          ))}
        </ol>
      )}
      {chosen && <Details key={chosenStep.value} step={chosen} index={chosenStep.value} />}
      <Choice
        label={chosen ? `Add after step ${chosenStep.value + 1}` : "Add a step"}
        value=""
        options={[["", "Choose…"], ...[...choices.keys()].map((words) => [words, words] as const)]}
        onChange={(words) => choices.get(words)?.()}
      />
    </fieldset>
  );
}
