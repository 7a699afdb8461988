// What the open routine does when a step fails, and when it runs by itself.

import type { Routine, Schedule } from "../link/routines";
import { mayOrder } from "../model/control";
import { levels } from "../model/floors";
import { edit, setSchedule } from "../model/routineEditing";
import { listing, setTimeZone } from "../model/routines";
import { Choice, Entry } from "./Choice";
import { Button } from "./parts";

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
const SCHEDULES = { never: undefined, times: { at: ["06:00"] }, period: { every_minutes: 60 } };

function Days({ schedule }: { schedule: Schedule }) {
  const chosen = schedule.days ?? DAYS;
  function toggle(day: (typeof DAYS)[number]) {
    const days = DAYS.filter((each) => chosen.includes(each) !== (each === day));
    if (days.length > 0) void setSchedule({ ...schedule, days });
  }
  return (
    <fieldset class="switch days" aria-label="Days">
      {DAYS.map((day) => (
        <button key={day} type="button" aria-pressed={chosen.includes(day)} onClick={() => toggle(day)}>
          {day}
        </button>
      ))}
    </fieldset>
  );
}

function Times({ schedule, at }: { schedule: Schedule; at: string[] }) {
  function change(index: number, time: string) {
    const times = time ? at.toSpliced(index, 1, time) : at.toSpliced(index, 1);
    return setSchedule(times.length > 0 ? { ...schedule, at: times } : undefined);
  }
  return (
    <div class="fields times">
      {at.map((time, index) => (
        <Entry
          key={index}
          label={`Time ${index + 1}`}
          type="time"
          value={time.padStart(5, "0")}
          onChange={(to) => change(index, to)}
        />
      ))}
      <Button onClick={() => change(at.length, "18:00")}>Add a time</Button>
    </div>
  );
}

function Timetable({ schedule }: { schedule: Schedule }) {
  const zone = listing.value?.time_zone ?? "";
  const zones = [...new Set([zone, "UTC", ...Intl.supportedValuesOf("timeZone")])];
  return (
    <>
      {schedule.at ? (
        <Times schedule={schedule} at={schedule.at} />
      ) : (
        <Entry
          label="Every"
          type="number"
          unit="min"
          value={schedule.every_minutes}
          onChange={(text) => setSchedule({ ...schedule, every_minutes: Number(text) })}
        />
      )}
      <Days schedule={schedule} />
      <Choice
        label="The site's time zone"
        value={zone}
        options={zones.map((name) => [name, name || "The server's"])}
        onChange={setTimeZone}
      />
      {!listing.value?.unattended && (
        <p class="help warning">A schedule needs failsafe.unattended: true in the robot file.</p>
      )}
    </>
  );
}

export function RoutineSettings({ routine }: { routine: Routine }) {
  const { on_failure = "hold", retrace, stairs, schedule } = routine;
  return (
    <fieldset class="routine-part" aria-label="Failures and schedule" disabled={!mayOrder.value}>
      <Choice
        label="When a step fails"
        value={on_failure === "home" && retrace ? "retrace" : on_failure}
        options={[
          ["hold", "Hold for an operator"],
          ["skip", "Skip it, and go on"],
          ["home", "Go home"],
          ["retrace", "Go home the way it came"],
        ]}
        onChange={(to) =>
          edit(() => ({ on_failure: to === "retrace" ? "home" : to, retrace: to === "retrace" }))
        }
      />
      {(levels.value.length > 0 || stairs) && (
        <Choice
          label="To a place on another level"
          value={stairs ? "take" : "refuse"}
          options={[
            ["refuse", "Take no stairs"],
            ["take", "Take known flights"],
          ]}
          onChange={(to) => edit(() => ({ stairs: to === "take" }))}
        />
      )}
      <Choice
        label="Run by itself"
        value={schedule ? (schedule.at ? "times" : "period") : "never"}
        options={[
          ["never", "Never"],
          ["times", "At set times"],
          ["period", "At intervals"],
        ]}
        onChange={(kind) => setSchedule(SCHEDULES[kind])}
      />
      {schedule && <Timetable schedule={schedule} />}
    </fieldset>
  );
}
