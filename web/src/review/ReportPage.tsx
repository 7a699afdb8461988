// The frame of the screens about a routine's runs.

import type { ComponentChildren } from "preact";
import { sentence } from "../model/format";
import { Icon } from "../ui/Icon";

interface ReportPageProps {
  title: string;
  back: string;
  backLabel: string;
  badge?: ComponentChildren;
  /** Why its contents could not be loaded. */
  failure?: string;
  children: ComponentChildren;
}

export function ReportPage({ title, back, backLabel, badge, failure, children }: ReportPageProps) {
  return (
    <main class="figures-screen report">
      <header>
        <a class="button" href={back} aria-label={backLabel}>
          <Icon name="back" />
        </a>
        <h2>{title}</h2>
        {badge}
      </header>
      {failure ? <p role="alert">{sentence(failure)}</p> : children}
    </main>
  );
}
