// A part of the side panel that folds away. One is open at a time, so the panel stays short.

import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import type { Tone } from "../model/format";
import { Icon } from "./Icon";

/** The name of the open section. */
export const openSection = signal<string | null>("Route");

/** Whether a small screen shows the sections at all. */
export const unfolded = signal(false);

interface SectionProps {
  name: string;
  /** A few words that show while it is folded too. */
  note?: string;
  tone?: Tone;
  children: ComponentChildren;
}

export function Section({ name, note, tone = "calm", children }: SectionProps) {
  const open = openSection.value === name;
  const section = useRef<HTMLElement>(null);
  const toggle = () => {
    openSection.value = open ? null : name;
    if (!open) requestAnimationFrame(() => section.current?.scrollIntoView({ block: "nearest" }));
  };
  return (
    <section ref={section} class="section" aria-label={name}>
      <h2>
        <button type="button" aria-expanded={open} onClick={toggle}>
          {name} <span class={tone}>{note || null}</span> <Icon name="chevron" />
        </button>
      </h2>
      {open && <div class="contents">{children}</div>}
    </section>
  );
}
