// Why a goal has no route, and what would give it one.

import { Anchor, Dots } from "../map/shapes";
import { blockage } from "../model/blockage";
import { draft, paramsReadOnly } from "../model/draft";
import { sentence } from "../model/format";
import { showSection } from "../model/panel";
import { choose, dMax } from "../model/params";
import { Button } from "./parts";

const CAUSES: Record<string, string> = {
  d_max: "ground above d_max",
  step: "steps",
  slope: "steep slopes",
  roughness: "rough ground",
  drop: "drops",
  "keep-out": "keep-out zones",
};

function tryLimit(d_max: number) {
  choose({ d_max });
  if (draft.value) return; // Go is at hand, and Apply may not be
  showSection("Drive", "Route");
}

export function NoRoute({ reason }: { reason: string }) {
  const { causes = [], opens_at: opensAt } = blockage.value ?? {};
  const named = new Intl.ListFormat("en-GB").format(causes.map((cause) => CAUSES[cause] ?? cause));
  return (
    <>
      <p>
        {sentence(reason)} {opensAt === null && "No d_max opens a way."}
      </p>
      {named && (
        <p class="causes">
          <i /> In the way: {named}
        </p>
      )}
      {typeof opensAt === "number" && opensAt > dMax.value && (
        <div class="remedy">
          <span>
            A route opens at <strong>d_max {opensAt.toFixed(2)}</strong>
          </span>
          {!paramsReadOnly.value && <Button onClick={() => tryLimit(opensAt)}>Show it</Button>}
        </div>
      )}
    </>
  );
}

export const Wall = () => blockage.value && <Dots name="wall" points={blockage.value.cells} />;

/** Marks the worst place on the easiest way through. */
export function Pass() {
  const { pass, opens_at: opensAt } = blockage.value ?? {};
  if (!pass || typeof opensAt !== "number") return null;
  return (
    <Anchor at={{ x: pass[0], y: pass[1] }} name="pass">
      <span>Opens at {opensAt.toFixed(2)}</span>
    </Anchor>
  );
}
