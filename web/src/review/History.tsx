// The photos of one stop across days, any two of them under a slider.

import { useSignal } from "@preact/signals";
import { routines, type Sighting, type View } from "../link/routines";
import { control, mayOrder } from "../model/control";
import { isViewer } from "../model/live";
import { attempt } from "../model/notice";
import { reportLink, runsLink } from "../model/screen";
import { Choice } from "../ui/Choice";
import { Button } from "../ui/parts";
import { started } from "./format";
import { useLoaded } from "./loaded";
import { ReportPage } from "./ReportPage";

const REFERENCE = "reference";

function Comparison({ routine, view, photos }: { routine: string; view: View; photos: Sighting[] }) {
  const [left, right] = [useSignal(REFERENCE), useSignal(String(photos[0]?.photo ?? REFERENCE))];
  const [split, changes] = [useSignal(50), useSignal(0)];
  const options = [
    [REFERENCE, "Reference"] as const,
    ...photos.map((each) => [String(each.photo), started(each)] as const),
  ];
  // The count makes the browser fetch a reference that has been replaced.
  const source = (choice: string) =>
    choice === REFERENCE
      ? `${routines.referenceLink(routine, view)}&changes=${changes.value}`
      : routines.photoLink(Number(choice));
  const choose = (side: typeof left) => (choice: string) => {
    side.value = choice;
  };
  const makeReference = () =>
    attempt("change the reference", async () => {
      await routines.setReference(await control(), routine, view, Number(right.value));
      changes.value++;
    });
  return (
    <>
      <div class="fields">
        <Choice label="Left" value={left.value} options={options} onChange={choose(left)} />
        <Choice label="Right" value={right.value} options={options} onChange={choose(right)} />
      </div>
      <div class="comparison card" style={{ "--split": `${split.value}%` }}>
        <img src={source(right.value)} alt="On the right" />
        <img src={source(left.value)} alt="On the left" />
        <input
          type="range"
          aria-label="Where the two photos meet"
          value={split.value}
          onInput={(event) => {
            split.value = event.currentTarget.valueAsNumber;
          }}
        />
      </div>
      {!isViewer.value && (
        <Button disabled={right.value === REFERENCE || !mayOrder.value} onClick={makeReference}>
          Make the right one the reference
        </Button>
      )}
      <ul class="sightings" aria-label="Photos, newest first">
        {photos.map((each) => (
          <li key={each.photo}>
            <button
              type="button"
              aria-pressed={right.value === String(each.photo)}
              onClick={() => choose(right)(String(each.photo))}
            >
              <img
                src={routines.photoLink(each.photo)}
                alt={`Compare that of ${started(each)}`}
                loading="lazy"
              />
            </button>
            <a href={reportLink(each.mission)}>{started(each)}</a>
          </li>
        ))}
      </ul>
    </>
  );
}

export function History({ routine, view }: { routine: string; view: View }) {
  const { value, failure } = useLoaded(
    () => routines.history(routine, view),
    [routine, view.stop, view.label],
  );
  return (
    <ReportPage title={view.label} back={runsLink(routine)} backLabel="All runs" failure={failure}>
      {value && <Comparison routine={routine} view={view} photos={value.photos} />}
    </ReportPage>
  );
}
