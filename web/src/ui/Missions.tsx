// The stored runs, newest first, a page at a time.

import { useEffect, useState } from "preact/hooks";
import { api, explain, missionZip } from "../link/api";
import type { Mission, MissionPage } from "../link/protocol";
import { screens } from "../model/screen";
import { capital, distance, duration, sentence } from "../model/words";
import { Icon } from "./Icon";
import { Button, Empty } from "./parts";

const PAGE_SIZE = 10;
const REFRESH_MS = 2000;
const TONES = { running: "active", finished: "calm", interrupted: "warning" };

const dateAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Keeps one page up to date, as a running mission's figures grow. */
function usePage(before: number | undefined) {
  const [answer, setAnswer] = useState<{ before?: number; page?: MissionPage; failure?: string }>({});
  useEffect(() => {
    let wanted = true;
    async function load() {
      if (!wanted) return;
      try {
        const page = await api.missions(PAGE_SIZE, before);
        if (wanted) setAnswer({ before, page });
      } catch (error) {
        if (wanted) setAnswer({ before, failure: explain(error) });
      }
      setTimeout(load, REFRESH_MS);
    }
    void load();
    return () => {
      wanted = false;
    };
  }, [before]);
  return { ...answer, loading: answer.before !== before };
}

function Row({ mission }: { mission: Mission }) {
  const { id, status, started, robot, source, outcome } = mission;
  return (
    <tr>
      <th scope="row">
        Mission {id}
        <small>{[capital(source), robot].filter(Boolean).join(" · ")}</small>
      </th>
      <td class="started">{dateAndTime.format(new Date(started))}</td>
      <td class="number">{duration(mission.duration)}</td>
      <td class="number">{distance(mission.distance)}</td>
      <td class="outcome">
        <span class={`badge ${TONES[status]}`}>{capital(status)}</span> {capital(outcome)}
      </td>
      <td class="download">
        <a class="button" href={missionZip(id)} download aria-label={`Download mission ${id} as a zip`}>
          <Icon name="download" /> Zip
        </a>
      </td>
    </tr>
  );
}

function Table({ missions }: { missions: Mission[] }) {
  if (missions.length === 0) {
    return (
      <Empty icon="list" title="No missions yet">
        <p>Each run is stored here, from the moment the robot is armed until the mission ends.</p>
        <a class="button primary" href={screens.map}>
          Open the map
        </a>
      </Empty>
    );
  }
  return (
    <table class="card">
      <thead>
        <tr>
          <th>Mission</th>
          <th>Started</th>
          <th class="number">Duration</th>
          <th class="number">Distance</th>
          <th class="outcome">Outcome</th>
          <th class="download">Download</th>
        </tr>
      </thead>
      <tbody>
        {missions.map((mission) => (
          <Row key={mission.id} mission={mission} />
        ))}
      </tbody>
    </table>
  );
}

export function Missions() {
  // The cursors of the pages that led here, for the way back.
  const [cursors, setCursors] = useState<number[]>([]);
  const { page, failure, loading } = usePage(cursors.at(-1));
  const next = page?.next;
  return (
    <main class="missions">
      <h2>Missions</h2>
      {page && <Table missions={page.missions} />}
      {failure && (
        <Empty icon="warning" title="The missions could not be loaded">
          <p>{sentence(failure)} The console keeps trying.</p>
        </Empty>
      )}
      {!page && !failure && <p>Loading…</p>}
      {(next || cursors.length > 0) && (
        <nav class="pages" aria-label="Pages">
          <Button repeats disabled={cursors.length === 0} onClick={() => setCursors(cursors.slice(0, -1))}>
            Newer
          </Button>
          Page {cursors.length + 1}
          <Button repeats disabled={!next} onClick={() => next && !loading && setCursors([...cursors, next])}>
            Older
          </Button>
        </nav>
      )}
    </main>
  );
}
