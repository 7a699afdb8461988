// The lease: the right to command the robot, which one operator holds at a time.

import { computed, signal } from "@preact/signals";
import { api, refused } from "../link/api";
import { state } from "./live";
import { attempt, notice } from "./notice";

const KEPT = "cairn.lease";

const lease = signal<string | null>(null);
/** Set while the stream may not yet have caught up with this page's own taking or releasing. */
const changing = signal(false);
let taking: Promise<string> | null = null;

export const controller = computed(() => {
  if (lease.value) return "you";
  return state.value?.controlled && !changing.value ? "another" : "nobody";
});

/** Returns this page's lease, taking it first if need be. */
export function control(force = false): Promise<string> {
  if (lease.value) return Promise.resolve(lease.value);
  taking ??= take(force).finally(() => {
    taking = null;
  });
  return taking;
}

async function take(force: boolean): Promise<string> {
  changing.value = !force;
  try {
    lease.value = (await api.takeControl(force)).lease;
    return lease.value;
  } finally {
    changing.value = false;
  }
}

export const takeOver = () => attempt("take over", () => control(true));

export async function releaseControl() {
  const held = lease.value;
  if (!held) return;
  changing.value = true;
  lease.value = null;
  // If this fails, the lease lapses by itself.
  await api.releaseControl(held).catch(() => {});
  changing.value = false;
}

/** Renews the lease, and reports whether the server says that it is gone. */
async function lapsed(held: string): Promise<boolean> {
  // After any other failure the next tick may still be in time.
  return api.renewControl(held).then(
    () => false,
    (error) => refused(error, 409) || refused(error, 401),
  );
}

async function renew() {
  const held = lease.value;
  if (held && (await lapsed(held)) && lease.value === held) {
    lease.value = null;
    notice.value = "You no longer have control: another operator took over, or the link dropped.";
  }
}

/** Takes back the lease that this tab held before a reload, unless someone else has it by now. */
async function reclaim() {
  const kept = sessionStorage.getItem(KEPT);
  if (!kept) return;
  // It is stored only between pages, or a duplicated tab would share it.
  sessionStorage.removeItem(KEPT);
  lease.value = kept;
  if (await lapsed(kept)) {
    lease.value = null;
    await control().catch(() => {});
  }
}

export async function keepControl() {
  addEventListener("pagehide", () => lease.value && sessionStorage.setItem(KEPT, lease.value));
  // The worker only keeps time. The page renews, so a page that has hung, and
  // whose Stop no longer works, loses the lease and the robot holds.
  const metronome = new Worker(new URL("../link/metronome.ts", import.meta.url));
  await reclaim();
  metronome.onmessage = renew;
}
