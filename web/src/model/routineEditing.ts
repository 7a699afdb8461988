// Editing the open routine. Each change is saved at once, so a phone that goes to sleep loses nothing.

import { signal } from "@preact/signals";
import type { Position } from "../link/protocol";
import { type Routine, routines, type Schedule, type Step } from "../link/routines";
import { sites } from "../link/sites";
import { control } from "./control";
import { distance, plain } from "./format";
import { robotLevel } from "./level";
import { attempt } from "./notice";
import { allRoutines, listing, opened, openName, setTimeZone } from "./routines";
import { places } from "./saved";
import { toSite } from "./site";
import { setTool, type Tool } from "./tool";

/** The index of the step whose settings are shown, and after which new steps go. −1 for none. */
export const chosenStep = signal(-1);

let saving: Promise<unknown> = Promise.resolve();

/** Makes each change after the last has been saved, and to what the server then has. */
export function edit(change: (routine: Routine) => Partial<Routine>) {
  const name = openName.value ?? "";
  const save = async () => {
    const now = opened.peek() ? await routines.find(name) : { name, steps: [] };
    await routines.save(await control(), { ...now, ...change(now) });
    listing.value = await routines.list();
  };
  saving = saving.then(() => attempt("save the routine", save));
  return saving;
}

const editSteps = (change: (steps: Step[]) => Step[]) => edit(({ steps }) => ({ steps: change(steps) }));

export function addStep(step: Step) {
  const after = chosenStep.value;
  if (after >= 0) chosenStep.value = after + 1;
  return editSteps((steps) => steps.toSpliced(after < 0 ? steps.length : after + 1, 0, step));
}

export const changeStep = (index: number, change: Step) =>
  editSteps((steps) => steps.map((step, i) => (i === index ? { ...step, ...change } : step)));

export function removeStep(index: number) {
  chosenStep.value = -1;
  return editSteps((steps) => steps.toSpliced(index, 1));
}

export function moveStep(from: number, to: number) {
  if (to < 0 || to >= (opened.value?.steps.length ?? 0)) return;
  chosenStep.value = to;
  void editSteps((steps) => steps.toSpliced(from, 1).toSpliced(to, 0, ...steps.slice(from, from + 1)));
}

/** The first schedule of a site also gives it this device's time zone. */
export async function setSchedule(schedule: Schedule | undefined) {
  if (schedule && !listing.value?.time_zone)
    await setTimeZone(Intl.DateTimeFormat().resolvedOptions().timeZone);
  await edit(() => ({ schedule }));
}

function freeName(stem: string, taken: { name: string }[]) {
  let n = 1;
  while (taken.some(({ name }) => name === `${stem} ${n}`)) n++;
  return `${stem} ${n}`;
}

export const freeRoutineName = () => freeName("Round", allRoutines.value);

/** A tool that takes a stop's position, and then a point for the robot to face there. */
function stopTool(name: string, then?: () => unknown): Tool {
  async function save(at: Position, yaw?: number) {
    setTool(null);
    const body = { ...at, yaw };
    if (await attempt("save the stop", async () => sites.savePlace(await control(), name, body))) then?.();
  }
  const facing = (at: Position): Tool => ({
    hint: "Pick what it is to face, or finish",
    pick(target) {
      const { x, y } = toSite(target);
      void save(at, Math.atan2(y - at.y, x - at.x));
    },
    finish: () => save(at),
  });
  return { hint: "Pick where the robot is to stand", pick: (at) => setTool(facing(toSite(at))) };
}

export function pickNewStop() {
  const name = freeName("Stop", places.value);
  setTool(stopTool(name, () => addStep({ goto: name })));
}

export const pickStop = (name: string) => setTool(stopTool(name));

export function pickLook() {
  setTool({
    hint: "Pick what to look at",
    pick(at) {
      setTool(null);
      void addStep({ look: toSite(at), level: robotLevel.value });
    },
  });
}

function lengthOf(path: readonly (readonly number[])[]) {
  const steps = path
    .slice(1)
    .map(([x = 0, y = 0], i) => Math.hypot(x - (path[i]?.[0] ?? 0), y - (path[i]?.[1] ?? 0)));
  return steps.reduce((sum, step) => sum + step, 0);
}

/** Says what a step does. */
export function describe(step: Step): string {
  if (step.goto) return `Go to ${step.goto}`;
  if (step.path) return `Follow the path, ${distance(lengthOf(step.path))}`;
  if (step.flight) return `Take the stairs ${step.flight}`;
  if (step.photo) return `Photograph ${step.photo}`;
  if (step.call) return `Call ${step.call}`;
  return step.look ? "Look at a point" : `Wait ${plain(step.wait ?? 0, 5)} s`;
}
