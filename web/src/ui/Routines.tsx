// The site's routines: the list, and the one that is open.

import { useSignal } from "@preact/signals";
import type { State } from "../link/protocol";
import type { Routine } from "../link/routines";
import { mayOrder } from "../model/control";
import { count, distance, duration } from "../model/format";
import { isRecording } from "../model/live";
import { showSection, unfolded } from "../model/panel";
import { placesAreOnMap } from "../model/places";
import { chosenStep, freeRoutineName } from "../model/routineEditing";
import {
  allRoutines,
  armSchedules,
  currentRun,
  deleteRoutine,
  disarmSchedules,
  listing,
  opened,
  openName,
  outlook,
  run,
  teach,
} from "../model/routines";
import { runsLink } from "../model/screen";
import { Icon } from "./Icon";
import { Button } from "./parts";
import { RoutineSettings } from "./RoutineSettings";
import { RoutineSteps } from "./RoutineSteps";
import { IconButton, SavedRow } from "./Rows";
import { Section } from "./Section";
import { ARMING, blocked, needsArming, StartButton } from "./StartButton";

export function openRoutine(name: string | null) {
  showSection("Plan", "Routines");
  chosenStep.value = -1;
  openName.value = name;
}

/** When a routine is next due, in the site's time zone. */
function nextRun({ name }: Routine): string {
  const { next_runs, time_zone } = listing.value ?? {};
  const due = next_runs?.[name];
  const format = {
    weekday: "short",
    hour: "2-digit",
    minute: "2-digit",
    timeZone: time_zone || undefined,
  } as const;
  return due ? `next ${new Date(due).toLocaleString("en-GB", format)}` : "";
}

function Schedules({ now }: { now: State }) {
  if (now.schedules_armed) return <Button onClick={disarmSchedules}>Disarm the schedules</Button>;
  if (!allRoutines.value.some(({ schedule }) => schedule)) return null;
  return (
    <>
      <p class="help warning">
        No schedule starts until you leave the robot armed for them. Stop, End mission and a restart each undo
        that.
      </p>
      <Button
        disabled={blocked(now) || needsArming(now) || !listing.value?.unattended}
        onClick={armSchedules}
      >
        Leave armed for schedules
      </Button>
    </>
  );
}

function List({ now }: { now: State }) {
  const typed = useSignal("");
  const name = typed.value.trim() || freeRoutineName();
  const taken = allRoutines.value.some((routine) => routine.name === name);
  const mayAdd = mayOrder.value && placesAreOnMap.value && !now.teaching;
  async function beginTeaching() {
    if (await teach(name)) unfolded.value = false;
  }
  return (
    <>
      {allRoutines.value.length === 0 ? (
        <p class="help calm">Drive a round once and add its stops. The robot can then repeat it by itself.</p>
      ) : (
        <ul class="rows" aria-label="Saved routines">
          {allRoutines.value.map((routine) => (
            <SavedRow
              key={routine.name}
              name={routine.name}
              detail={[count(routine.steps.length, "step"), nextRun(routine)].filter(Boolean).join(", ")}
              onDelete={mayOrder.value ? () => deleteRoutine(routine.name) : null}
            >
              <Button onClick={() => openRoutine(routine.name)}>Open</Button>
            </SavedRow>
          ))}
        </ul>
      )}
      <Schedules now={now} />
      <div class="naming">
        <input
          type="text"
          maxLength={64}
          aria-label="The new routine's name"
          placeholder={`Name the new routine (${freeRoutineName()})`}
          value={typed.value}
          onInput={(event) => {
            typed.value = event.currentTarget.value;
          }}
        />
      </div>
      {taken && <p class="help warning">Teaching replaces the steps of the routine that has that name.</p>}
      <div class="buttons">
        <Button disabled={!mayAdd} onClick={beginTeaching}>
          Teach by driving
        </Button>
        <Button disabled={!mayAdd} onClick={() => openRoutine(name)}>
          Plan on the map
        </Button>
      </div>
    </>
  );
}

function Start({ now, routine }: { now: State; routine: Routine }) {
  const unattended = useSignal(false);
  async function start() {
    if (await run(routine.name, unattended.value)) unfolded.value = false;
  }
  return (
    <>
      {needsArming(now) && <p class="help calm">{ARMING}</p>}
      {listing.value?.unattended && (
        <label class="check">
          <input
            type="checkbox"
            checked={unattended.value}
            onChange={(event) => {
              unattended.value = event.currentTarget.checked;
            }}
          />
          Unattended: go on when I leave
        </label>
      )}
      <div class="buttons">
        <StartButton
          now={now}
          label="Run"
          barred={!placesAreOnMap.value || now.estop || currentRun.value?.status === "running"}
          order={start}
        />
        <a class="button" href={runsLink(routine.name)}>
          Reports <Icon name="list" />
        </a>
      </div>
    </>
  );
}

function Opened({ now, name }: { now: State; name: string }) {
  const [routine, way] = [opened.value, outlook.value];
  const figures = way ? `${distance(way.length)} from here, about ${duration(way.time)}` : "";
  return (
    <>
      <div class="routine-title">
        <IconButton icon="back" label="All routines" onClick={() => openRoutine(null)} />
        <span class="what">
          <strong>{name}</strong>
          <small class="calm">{routine ? figures : "Add its first step"}</small>
        </span>
      </div>
      {routine && <Start now={now} routine={routine} />}
      <RoutineSteps steps={routine?.steps ?? []} />
      {routine && <RoutineSettings routine={routine} />}
    </>
  );
}

export function Routines({ now }: { now: State }) {
  if (isRecording.value) return null;
  const note = allRoutines.value.length > 0 ? count(allRoutines.value.length, "routine") : "";
  return (
    <Section
      name="Routines"
      note={now.schedules_armed ? "Armed for schedules" : note}
      tone={now.schedules_armed ? "warning" : "calm"}
    >
      {!placesAreOnMap.value && <p class="help warning">Routines wait until the robot is localized.</p>}
      {openName.value === null ? <List now={now} /> : <Opened now={now} name={openName.value} />}
    </Section>
  );
}
