// One mission, at any moment.

import { effect } from "@preact/signals";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { missions } from "../link/missions";
import type { Timeline } from "../link/protocol";
import { capital, distance, duration, sentence } from "../model/format";
import { reportLink, reviewLink, screens } from "../model/screen";
import { SensorCards } from "../ui/Calibration";
import { Icon } from "../ui/Icon";
import { Button, Empty } from "../ui/parts";
import { Downloads, Notes, typed } from "./Details";
import { Events } from "./Events";
import { outcome, started, title } from "./format";
import { useLoaded } from "./loaded";
import { PhotoList } from "./Photos";
import { Plots } from "./Plots";
import { Player } from "./player";
import { Scrubber } from "./Scrubber";
import { Stage } from "./Stage";

const TABS = ["Plots", "Events", "Sensors", "Notes", "Download"] as const;
/** Browsers limit how often the address may change. */
const SETTLE_MS = 300;

/** Keeps the address at the moment that the player rests on, so that it can be passed on. */
function keepAddress(player: Player): () => void {
  const { id } = player.timeline.mission;
  return effect(() => {
    const at = player.at.value;
    if (player.playing.value) return;
    const link = reviewLink(id, at < player.duration ? at : undefined);
    const timer = setTimeout(() => {
      // The operator may have just left, and this screen not heard of it yet.
      if (location.hash.split("?")[0] === reviewLink(id)) history.replaceState(null, "", link);
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  });
}

/** The mission and moment that an address asks for. Each navigation makes a new object. */
interface Visit {
  id: number;
  at: number;
}

function Opened({ timeline, visit, reload }: { timeline: Timeline; visit: Visit; reload(): void }) {
  const [mission, setMission] = useState(timeline.mission);
  const [tab, setTab] = useState<(typeof TABS)[number]>(typed.peek()[mission.id] ? "Notes" : "Plots");
  const player = useMemo(() => new Player(timeline, visit.at), [timeline]);
  useEffect(() => player.run(), [player]);
  useEffect(() => keepAddress(player), [player]);
  useEffect(() => player.seek(visit.at), [player, visit]);
  const plots = useLoaded(() => missions.plots(mission.id), [timeline]);
  const photos = useLoaded(() => missions.photos(mission.id), [timeline]).value?.photos ?? [];
  const level = player.level.value;
  const site = useLoaded(() => missions.site(mission.id, level), [timeline, level]).value?.site ?? null;
  useEffect(() => {
    player.site.value = site;
  }, [player, site]);
  const side = useRef<HTMLElement>(null);
  function open(name: typeof tab) {
    setTab(name);
    // On a phone it lies below the screen's edge.
    requestAnimationFrame(() => side.current?.scrollIntoView({ block: "nearest" }));
  }
  const { tone, text } = outcome(mission);
  const facts = [started(mission), duration(mission.duration), distance(mission.distance), mission.robot];
  return (
    <main class="review">
      <header>
        <a class="button" href={screens.missions} aria-label="All missions">
          <Icon name="back" />
        </a>
        <h2>{title(mission)}</h2>
        <span class={`badge ${tone}`}>{text}</span>
        <p>
          {[...facts, `${capital(mission.source)} ${mission.world}`].join(" · ")}
          {site && (
            <>
              {" "}
              · In <bdi>{site.name}</bdi>
            </>
          )}
          {mission.dropped > 0 && ` · ${mission.dropped} records lost`}
        </p>
        {mission.outcome.startsWith("routine") && (
          <a class="button" href={reportLink(mission.id)}>
            Report
          </a>
        )}
        {mission.status === "running" && <Button onClick={reload}>Load the latest</Button>}
      </header>
      <Stage player={player} photos={photos} />
      <Scrubber player={player} />
      <aside ref={side} aria-label="Mission">
        <div class="switch">
          {TABS.map((name) => (
            <button key={name} type="button" aria-pressed={tab === name} onClick={() => open(name)}>
              {name}
            </button>
          ))}
        </div>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll the plots */}
        <section class="sheet" aria-label={tab} tabIndex={0}>
          {tab === "Plots" && <Plots player={player} figures={plots.value} failure={plots.failure} />}
          {tab === "Events" && (
            <>
              <PhotoList player={player} photos={photos} />
              <Events player={player} />
            </>
          )}
          {tab === "Sensors" && (
            <>
              <p class="remark">
                {mission.calibration.length > 0
                  ? "The calibration with which the mission ended."
                  : "This mission kept no calibration."}
              </p>
              <SensorCards calibration={mission.calibration} />
            </>
          )}
          {tab === "Notes" && (
            <div>
              <Notes mission={mission} onSaved={setMission} />
            </div>
          )}
          {tab === "Download" && <Downloads mission={mission} placed={player.timeline.anchor !== null} />}
        </section>
      </aside>
    </main>
  );
}

export function Review({ visit }: { visit: Visit }) {
  const { id } = visit;
  const [tries, setTries] = useState(0);
  const { value, failure } = useLoaded(() => missions.timeline(id), [id, tries]);
  const reload = () => setTries(tries + 1);
  if (value) return <Opened timeline={value} visit={visit} reload={reload} />;
  return (
    <main>
      {failure ? (
        <Empty icon="warning" title={`Mission ${id} could not be opened`}>
          <p>{sentence(failure)}</p>
          <Button onClick={reload}>Try again</Button>
          <a class="button primary" href={screens.missions}>
            All missions
          </a>
        </Empty>
      ) : (
        <Empty icon="list" title={`Opening mission ${id}`}>
          <p>Loading its timeline.</p>
        </Empty>
      )}
    </main>
  );
}
