// A part of the side panel that folds away. One is open at a time, so the panel stays short.

import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import type { Tone } from "../model/format";
import { chooseSection, openSection } from "../model/panel";
import { Icon } from "./Icon";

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
    chooseSection(open ? null : name);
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
