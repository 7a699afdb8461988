// A routine's runs, and the report of each.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { type Report, type Run, routines, type View } from "../link/routines";
import { capital, count, sentence, type Tone } from "../model/format";
import { state } from "../model/live";
import { historyLink, reported, reportLink, reviewLink, runsLink, screens } from "../model/screen";
import { Icon } from "../ui/Icon";
import { clock, started } from "./format";
import { History } from "./History";
import { useLoaded } from "./loaded";
import { ReportPage } from "./ReportPage";

const TONES: Record<string, Tone> = { done: "good", running: "active", failed: "alarm", missed: "warning" };

function Verdict({ run }: { run: Run }) {
  const partly = run.status === "done" && run.failed_steps > 0;
  return (
    <span class={`badge ${partly ? "warning" : (TONES[run.status] ?? "calm")}`}>
      {partly ? `${count(run.failed_steps, "step")} failed` : capital(run.status)}
    </span>
  );
}

/** Changes whenever a run has more to report. */
const news = () => `${state.value?.revision} ${state.value?.routine?.step} ${state.value?.routine?.status}`;

function Runs({ routine }: { routine: string }) {
  const { value, failure } = useLoaded(() => routines.runs(routine), [routine, news()]);
  return (
    <ReportPage title={routine} back={screens.map} backLabel="The map" failure={failure}>
      {value?.runs.length === 0 && <p>This routine has not run yet.</p>}
      <ul class="card report-rows" aria-label="Runs">
        {value?.runs.map((run) => (
          <li key={`${run.mission} ${run.started}`}>
            <span class="what">
              <strong>{started(run)}</strong>
              {run.reason && <small class="calm">{sentence(run.reason)}</small>}
            </span>
            <Verdict run={run} />
            {run.mission && (
              <a class="button" href={reportLink(run.mission)}>
                Report
              </a>
            )}
          </li>
        ))}
      </ul>
    </ReportPage>
  );
}

/** A picture that says so if it is missing. */
function Shot({
  src,
  caption,
  children,
}: {
  src: string | null;
  caption: string;
  children: ComponentChildren;
}) {
  const [failed, setFailed] = useState(false);
  return (
    <figure>
      {src && !failed ? (
        <img src={src} alt={caption} loading="lazy" onError={() => setFailed(true)} />
      ) : (
        <p>{children}</p>
      )}
      <figcaption>{caption}</figcaption>
    </figure>
  );
}

function Pair({ routine, view, photo }: { routine: string; view: View; photo: number | null }) {
  const name = view.stop && view.stop !== view.label ? `${view.label} at ${view.stop}` : view.label;
  return (
    <section class="card pair" aria-label={name}>
      <h3>{name}</h3>
      <a class="button" href={historyLink(routine, view)}>
        History
      </a>
      <Shot src={photo ? routines.photoLink(photo) : null} caption="This run">
        No photo
      </Shot>
      <Shot src={routines.referenceLink(routine, view)} caption="Reference">
        No reference
      </Shot>
    </section>
  );
}

function Contents({ report, mission }: { report: Report; mission: number }) {
  const how = report.scheduled ? "scheduled" : report.unattended && "unattended";
  return (
    <>
      <p>
        {[started(report), report.site, `Mission ${mission}`, how].filter(Boolean).join(" · ")}
        {report.reason && <span class="why">{sentence(report.reason)}</span>}
      </p>
      <div class="buttons">
        <a class="button" href={routines.downloadLink(mission)} download>
          <Icon name="download" /> Download
        </a>
        <a class="button" href={reviewLink(mission)}>
          <Icon name="play" /> Review the mission
        </a>
      </div>
      {report.steps.map(
        ({ view, photo }, index) =>
          view && <Pair key={index} routine={report.routine} view={view} photo={photo} />,
      )}
      <ol class="card report-rows" aria-label="Steps">
        {report.steps.map(({ text, reason, status, time, attempts }, index) => (
          <li key={index}>
            <b>{index + 1}</b>
            <span class="what">
              {capital(text)}
              <small class="calm">
                {[time !== null && clock(time - report.time), attempts > 1 && `${attempts} tries`, reason]
                  .filter(Boolean)
                  .join(" · ")}
              </small>
            </span>
            <span class={`badge ${TONES[status] ?? "calm"}`}>{capital(status)}</span>
          </li>
        ))}
      </ol>
      {report.status !== "running" && (
        <img class="card" src={routines.mapLink(mission)} alt="The map, with the robot's trail" />
      )}
    </>
  );
}

function RunReport({ mission }: { mission: number }) {
  const isLatest = state.value?.routine?.mission === mission;
  const { value, failure } = useLoaded(() => routines.report(mission), [mission, isLatest && news()]);
  return (
    <ReportPage
      title={value?.routine ?? "Report"}
      back={value ? runsLink(value.routine) : screens.missions}
      backLabel="All runs"
      failure={failure}
      badge={value && <Verdict run={value} />}
    >
      {value && <Contents report={value} mission={mission} />}
    </ReportPage>
  );
}

export function Reports() {
  const { mission, routine, view } = reported.value;
  if (mission) return <RunReport mission={mission} />;
  return view ? <History routine={routine} view={view} /> : <Runs routine={routine} />;
}
