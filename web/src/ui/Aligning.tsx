// The card for placing what was drawn before a restart.

import type { Annotation, Placement } from "../link/protocol";
import { adjust, applyAlignment, beginAlignment, endAlignment, pickPlacement } from "../model/alignment";
import { mayOrder } from "../model/control";
import { frame, isAligned } from "../model/saved";
import { awaitsSite, siteStatus } from "../model/site";
import { Actions, Card } from "./Card";
import { Button } from "./parts";
import { NumberField } from "./Rows";

const DEGREE = Math.PI / 180;

/** Offers to move what is in force, after a slip or after drift. */
export function AlignAgain({ of }: { of: readonly Annotation[] }) {
  if (siteStatus.value === "lost" || !of.some(isAligned)) return null;
  return <Button onClick={() => beginAlignment(frame.value)}>Align again</Button>;
}

export function Aligning({ by }: { by: Placement & { frame: string } }) {
  return (
    <Card title="Align with this map">
      <p>Place that run's start so that the dashed zones and waypoints lie where they belong.</p>
      {awaitsSite(by) && (
        <p class="help calm">This lasts until the robot is localized, and leaves the site as it is.</p>
      )}
      <div class="fields">
        <NumberField label="Start x" unit="m" value={by.x} onChange={(x) => adjust({ x })} />
        <NumberField label="Start y" unit="m" value={by.y} onChange={(y) => adjust({ y })} />
        <NumberField
          label="Heading"
          unit="°"
          value={by.yaw / DEGREE}
          onChange={(yaw) => adjust({ yaw: yaw * DEGREE })}
        />
      </div>
      <Actions>
        <Button primary disabled={!mayOrder.value} onClick={applyAlignment}>
          Confirm
        </Button>
        <Button onClick={pickPlacement}>Pick again</Button>
        <Button onClick={endAlignment}>Cancel</Button>
      </Actions>
    </Card>
  );
}
