// The one message that tells the operator of something that went wrong.

import { signal } from "@preact/signals";
import { explain } from "../link/api";

export const notice = signal<string | null>(null);

/** Runs an operator's order and reports whether it worked. If not, the notice says why. */
export async function attempt(what: string, order: () => Promise<unknown>): Promise<boolean> {
  notice.value = null;
  try {
    await order();
    return true;
  } catch (error) {
    notice.value = `Could not ${what}: ${explain(error)}`;
    return false;
  }
}
