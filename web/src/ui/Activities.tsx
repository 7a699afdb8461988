// The lower part of the side panel: a tab for each thing that an operator may be doing, and its sections.

import type { ComponentType } from "preact";
import type { State } from "../link/protocol";
import { propose } from "../model/draft";
import { plain } from "../model/format";
import { previewedItems } from "../model/importing";
import { isViewer } from "../model/live";
import { type Activity, activity, unfolded } from "../model/panel";
import { beta, dMax, hasUnappliedParams } from "../model/params";
import { isAligned, zones } from "../model/saved";
import { isFirstOpening } from "../model/scenarios";
import { screens } from "../model/screen";
import { isSmall } from "../model/screenSize";
import { isUnsaved } from "../model/waypoints";
import { Latest } from "../review/Latest";
import { Earth } from "./Earth";
import { EndMission } from "./EndMission";
import { Icon } from "./Icon";
import { Import } from "./Import";
import { hasRaisedLimits, Limits } from "./Limits";
import { Photos } from "./Photos";
import { Places } from "./Places";
import { Routines } from "./Routines";
import { Scenarios } from "./Scenarios";
import { Section } from "./Section";
import { Coordinates, Sliders } from "./Settings";
import { Shortcuts } from "./Shortcuts";
import { Simulator } from "./Simulator";
import { Site } from "./Site";
import { Sources } from "./Sources";
import { TypedDegrees } from "./TypedDegrees";
import { Waypoints } from "./Waypoints";
import { Zones } from "./Zones";

interface Props {
  now: State;
}

function Drive({ now }: Props) {
  const unapplied = hasUnappliedParams.value;
  const note = unapplied ? "Not yet applied" : `d_max ${dMax.value.toFixed(2)}, β ${plain(beta.value)}`;
  return (
    <>
      {!isViewer.value && <Shortcuts now={now} />}
      <Section name="Route" note={note} tone={unapplied ? "active" : "calm"}>
        <Sliders />
        {!isViewer.value && <Coordinates label="Goal by coordinates" action="Preview" onPlace={propose} />}
        {!isViewer.value && <TypedDegrees label="Goal in degrees" action="Preview" onPlace={propose} />}
      </Section>
    </>
  );
}

function Plan({ now }: Props) {
  return (
    <>
      <Routines now={now} />
      <Places />
      <Waypoints now={now} />
      <Zones />
      <Import />
    </>
  );
}

function Review({ now }: Props) {
  return (
    <>
      <Latest running={now.mission} />
      {!isViewer.value && <Photos now={now} />}
    </>
  );
}

function SetUp({ now }: Props) {
  return (
    <>
      {!isViewer.value && <Limits now={now} />}
      <Site />
      <Earth now={now} />
      {!isViewer.value && <Simulator />}
      {isSmall.value && (
        <>
          <a class="to-screen" href={screens.calibration}>
            Calibration <Icon name="arrow" />
          </a>
          <a class="to-screen" href={screens.load}>
            Load <Icon name="arrow" />
          </a>
          <Sources />
        </>
      )}
    </>
  );
}

const CONTENTS: Record<Activity, ComponentType<Props>> = { Drive, Plan, Review, "Set up": SetUp };

/** What must not be forgotten behind each tab. */
const reminders = (now: State): Record<Activity, string | false> => ({
  Drive: hasUnappliedParams.value && "The sliders are not yet applied",
  Plan: zones.value.every(isAligned)
    ? (isUnsaved.value || previewedItems.value.length > 0) && "Something is not saved"
    : "A zone is not in force",
  Review: now.mission !== null && !now.armed && "A mission is being recorded",
  "Set up": hasRaisedLimits(now) && "A limit is above the robot's own",
});

function Tab({ name, reminder }: { name: Activity; reminder: string | false }) {
  const shown = activity.value === name && (unfolded.value || !isSmall.value);
  // On a phone, a second tap gives the map its room back.
  const choose = () => {
    activity.value = name;
    unfolded.value = !shown;
  };
  return (
    <button type="button" aria-expanded={shown} title={reminder || undefined} onClick={choose}>
      {name}
    </button>
  );
}

export function Activities({ now }: Props) {
  const names = (Object.keys(CONTENTS) as Activity[]).filter((name) => name !== "Plan" || !isViewer.value);
  const [Contents, reminder] = [CONTENTS[activity.value], reminders(now)];
  const offersScenarios =
    isFirstOpening.value && (isSmall.value ? !unfolded.value : activity.value === "Drive");
  return (
    <>
      <div class="tab-row">
        <nav class="tabs" aria-label="Activities">
          {names.map((name) => (
            <Tab key={name} name={name} reminder={reminder[name]} />
          ))}
        </nav>
        {isSmall.value && <EndMission />}
      </div>
      {offersScenarios && (
        <section class="first-scenarios" aria-label="Other scenarios">
          <h2>Try another scenario</h2>
          <Scenarios />
        </section>
      )}
      <div class="sections">
        <Contents now={now} />
      </div>
    </>
  );
}
