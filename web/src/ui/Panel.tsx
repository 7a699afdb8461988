// The side panel, which is a sheet at the bottom of a phone.

import { propose } from "../model/draft";
import { capital } from "../model/format";
import { hello, isRecording, isViewer, state } from "../model/live";
import { hasUnappliedParams } from "../model/params";
import { isFirstOpening } from "../model/scenarios";
import { screens } from "../model/screen";
import { isSmall } from "../model/screenSize";
import { Control } from "./Control";
import { Earth } from "./Earth";
import { EndMission } from "./EndMission";
import { LookAtStatus } from "./Follow";
import { Icon } from "./Icon";
import { Import } from "./Import";
import { Limits } from "./Limits";
import { Photos } from "./Photos";
import { Places } from "./Places";
import { Preflight } from "./Preflight";
import { Figures } from "./parts";
import { Teaching } from "./RoutineRun";
import { Routines } from "./Routines";
import { Scenarios } from "./Scenarios";
import { Section, unfolded } from "./Section";
import { Coordinates, Sliders } from "./Settings";
import { Simulator } from "./Simulator";
import { Site } from "./Site";
import { Sources } from "./Sources";
import { Task } from "./Task";
import { TypedDegrees } from "./TypedDegrees";
import { WayOut } from "./WayOut";
import { Waypoints } from "./Waypoints";
import { Zones } from "./Zones";

const WALKERS = ["hexapod", "quadruped", "humanoid"];

function Mission() {
  if (!state.value?.armed || isRecording.value) return null;
  const { mission, speed, gait } = state.value;
  const walks = WALKERS.includes(hello.value?.robot.kind ?? "");
  return (
    <section class="mission" aria-label={`Mission ${mission ?? ""}`}>
      <Figures
        of={{
          Speed: `${Math.abs(speed).toFixed(2)} m/s`,
          ...(walks && { Gait: capital(gait.replace("-", " ")) }),
        }}
      />
      {!isSmall.value && <EndMission />}
    </section>
  );
}

function Tasks() {
  const now = state.value;
  if (!now || isViewer.value) return null;
  return (
    <>
      <Routines now={now} />
      <Places />
      <Waypoints now={now} />
      <Zones />
      <Import />
      <Limits now={now} />
      <Photos now={now} />
      <Simulator />
    </>
  );
}

export function Panel() {
  const toggle = () => {
    unfolded.value = !unfolded.value;
  };
  return (
    <aside class="panel card" aria-label="Task and settings">
      <Task />
      {state.value && <WayOut now={state.value} />}
      {state.value && <LookAtStatus now={state.value} />}
      {state.value && <Teaching now={state.value} />}
      <Control />
      {isFirstOpening.value && (
        <section class="first-scenarios" aria-label="Other scenarios">
          <h2>Or try another scenario</h2>
          <Scenarios />
        </section>
      )}
      <Mission />
      <Preflight />
      <div class="fold-row">
        <button type="button" class="fold" aria-expanded={unfolded.value} onClick={toggle}>
          Settings and tools <Icon name="chevron" />
        </button>
        {isSmall.value && <EndMission />}
      </div>
      <div class="sections">
        <Section name="Route" note={hasUnappliedParams.value ? "Not yet applied" : undefined} tone="active">
          <Sliders />
          {!isViewer.value && <Coordinates label="Goal by coordinates" action="Preview" onPlace={propose} />}
          {!isViewer.value && <TypedDegrees label="Goal in degrees" action="Preview" onPlace={propose} />}
        </Section>
        <Tasks />
        {state.value && <Site />}
        {state.value && <Earth now={state.value} />}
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
      </div>
    </aside>
  );
}
