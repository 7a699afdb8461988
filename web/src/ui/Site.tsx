// Whether the robot knows where it is in its site, and the sites that are stored.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { explain } from "../link/api";
import type { SiteEntry } from "../link/protocol";
import { sites } from "../link/sites";
import { mayOrder } from "../model/control";
import { capital, count, plain, size } from "../model/format";
import { beginHint, hinted, isHinting } from "../model/hint";
import { isViewer, link, state } from "../model/live";
import { places } from "../model/saved";
import { screen } from "../model/screen";
import { believedLevel, isSeeking, remembered, siteName, siteStatus, soughtLevel } from "../model/site";
import { Choice } from "./Choice";
import { Button, Figures } from "./parts";
import { SavedRow } from "./Rows";
import { Section } from "./Section";

/** Stands for as long as the site's zones cannot be relied on. */
export function Seeking() {
  if (!isSeeking.value) return null;
  const mayHint = screen.value === "map" && !isViewer.value && remembered.value && !isHinting.value;
  const levels = state.value?.site?.levels ?? [];
  const name = <bdi>{siteName.value}</bdi>;
  return (
    <section class="alert warning seeking" aria-label="Localisation">
      {siteStatus.value === "lost" ? (
        <p role="alert">
          <strong>Lost in {name}.</strong> The site's zones are in force where the robot last knew them to be,
          which may be wrong.
        </p>
      ) : (
        <p role="alert">
          <strong>
            Searching {name} for the robot{hinted.value && ", near your hint"}.
          </strong>{" "}
          {state.value?.site?.aligned
            ? "The site's zones are in force where they were aligned by hand."
            : "The site's zones are not in force."}
        </p>
      )}
      {isHinting.value && levels.length > 1 && (
        <Choice
          label="On level"
          value={`${soughtLevel.value}`}
          options={levels.map((level) => [`${level}`, `${level}`] as const)}
          onChange={(level) => {
            believedLevel.value = Number(level);
          }}
        />
      )}
      {mayHint && (
        <Button disabled={!mayOrder.value} onClick={beginHint}>
          Give a hint
        </Button>
      )}
    </section>
  );
}

function Standing() {
  const site = state.value?.site;
  if (!site) {
    return (
      <p class="help calm">This run has no site. Save a place, a zone or a waypoint list to begin one.</p>
    );
  }
  const { status, uncertainty, loops } = site;
  return (
    <Figures
      of={{
        Status: capital(status),
        "In the site": uncertainty === null ? "Unknown" : `± ${size(Math.ceil(uncertainty * 1000) / 1000)}`,
        "Loops closed": `${loops}`,
      }}
    />
  );
}

const day = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

function describe({ name, used, places, bytes }: SiteEntry): string {
  const when = name === siteName.value ? "In use" : day.format(new Date(used));
  return `${when}, ${count(places, "place")}, ${plain(bytes / 1e6, 2)} MB`;
}

function Stored() {
  const all = useSignal<SiteEntry[]>([]);
  const failure = useSignal("");
  useEffect(() => {
    sites.list().then(
      (answer) => {
        all.value = answer.sites;
        failure.value = "";
      },
      (error) => {
        failure.value = explain(error);
      },
    );
  }, [siteName.value, places.value, link.value]);
  if (failure.value) return <p class="help warning">Could not list the sites: {failure.value}.</p>;
  if (all.value.length === 0) return null;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys scroll it, and it holds no button
    <ul class="rows" aria-label="Stored sites" tabIndex={0}>
      {all.value.map((site) => (
        <SavedRow key={site.name} name={site.name} detail={describe(site)} onDelete={null} />
      ))}
    </ul>
  );
}

export function Site() {
  const note = siteStatus.value ? `${capital(siteStatus.value)} in ${siteName.value}` : "";
  return (
    <Section name="Site" note={note} tone={isSeeking.value ? "warning" : "good"}>
      <Standing />
      <Stored />
    </Section>
  );
}
