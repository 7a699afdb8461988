// The frame of each task at the top of the side panel.

import type { ComponentChildren } from "preact";
import type { Place } from "../link/protocol";
import { isViewer } from "../model/live";
import { place, type Tone } from "../model/words";

interface CardProps {
  title: string;
  tone?: Tone;
  at?: Place;
  children: ComponentChildren;
}

export function Card({ title, tone = "calm", at, children }: CardProps) {
  return (
    <section class={`task ${tone}`} aria-label="Task">
      <header>
        <h2 aria-live="polite">{title}</h2>
        {at && <span>{place(at)}</span>}
      </header>
      {children}
    </section>
  );
}

/** A card's buttons, which a viewer is not shown. */
export function Actions({ children }: { children: ComponentChildren }) {
  return isViewer.value ? null : <div class="actions">{children}</div>;
}
