// The side panel, which is a sheet at the bottom of a phone. What is going on comes first, whatever the tab.

import { capital } from "../model/format";
import { hello, isRecording, state } from "../model/live";
import { unfolded } from "../model/panel";
import { isSmall } from "../model/screenSize";
import { Activities } from "./Activities";
import { Control } from "./Control";
import { EndMission } from "./EndMission";
import { LookAtStatus } from "./Follow";
import { Preflight } from "./Preflight";
import { Figures } from "./parts";
import { Teaching } from "./RoutineRun";
import { Task } from "./Task";
import { WayOut } from "./WayOut";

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

export function Panel() {
  const now = state.value;
  if (!now) return null;
  return (
    <aside class={`panel card ${unfolded.value ? "unfolded" : ""}`} aria-label="Task and settings">
      <Task />
      <WayOut now={now} />
      <LookAtStatus now={now} />
      <Teaching now={now} />
      <Control />
      <Mission />
      <Preflight />
      <Activities now={now} />
    </aside>
  );
}
