// The newest few missions, for the side panel.

import { missions } from "../link/missions";
import { reportLink, reviewLink } from "../model/screen";
import { outcome, started, title } from "./format";
import { useLoaded } from "./loaded";

const SHOWN = 3;

/** The list is fetched again whenever the running mission changes. */
export function Latest({ running }: { running: number | null }) {
  const { value, failure } = useLoaded(() => missions.page("", SHOWN), [running]);
  return (
    <section class="latest" aria-label="Latest missions">
      {failure && <p class="help warning">Could not list the missions: {failure}.</p>}
      {value?.missions.length === 0 && (
        <p class="help calm">No missions yet. Each run is kept, and can be played back from here.</p>
      )}
      {!!value?.missions.length && (
        <ul class="rows">
          {value.missions.map((mission) => (
            <li key={mission.id}>
              <span class="what">
                <strong>{title(mission)}</strong>
                <small class={outcome(mission).tone}>
                  {outcome(mission).text}, {started(mission)}
                </small>
              </span>
              {mission.outcome.startsWith("routine") ? (
                <a class="button" href={reportLink(mission.id)} aria-label={`Report of ${title(mission)}`}>
                  Report
                </a>
              ) : (
                <a class="button" href={reviewLink(mission.id)} aria-label={`Open ${title(mission)}`}>
                  Open
                </a>
              )}
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
