import type { Objective } from "@submax/core";
import { type Journaled, withJournal } from "@submax/evaluators";
import type { ProblemSpec } from "@submax/problems";
import { isBlackBox } from "@submax/problems/internal";
import { createHash } from "node:crypto";
import { basename, join, relative } from "node:path";
import { identify } from "../../cli/identity/identity.ts";
import type { LocalInputs } from "../../cli/local_inputs.ts";
import { checkOutput } from "../../cli/outputs.ts";
import { warn } from "../../cli/terminal.ts";

/** The characters that a journal's name takes from the problem file's name, and from the hash. */
const NAME_LENGTH = { stem: 48, hash: 12 };

export interface JournalPlace {
  /** The problem file. */
  readonly path: string;
  /** The output folder. */
  readonly folder: string;
  /** The file that the user named. */
  readonly journal?: string;
}

/** Equal code in two folders may read different data, so the problem file's place is part of the name. */
function defaultPath({ path, folder }: JournalPlace, id: string, { domain, dimension }: Objective): string {
  const hash = createHash("sha256").update([relative(folder, path), id, domain, dimension].join("\0")).digest("hex");
  const stem = basename(path, ".json").slice(0, NAME_LENGTH.stem);
  return join(folder, `${stem}-${hash.slice(0, NAME_LENGTH.hash)}.journal`);
}

/** The journal that a problem's runs share, unless sharing would gain nothing or skew the comparison. */
export async function sharedJournal(
  objective: Objective,
  spec: ProblemSpec,
  inputs: LocalInputs,
  place: JournalPlace,
): Promise<{ path: string; objective: Objective & Journaled } | undefined> {
  if (!isBlackBox(spec.objective) || objective.noisy) {
    const reason = objective.noisy ? "runs on a noisy function must not share samples" : "the objective is built in";
    if (place.journal) warn(`--journal is not used, since ${reason}`);
    return undefined;
  }
  if (spec.maxSeconds !== undefined) {
    const skew = "under maxSeconds a run whose queries are replayed gets further than the others";
    warn(place.journal ? `The comparison is not fair: ${skew}` : `No journal is kept, since ${skew}`);
    if (!place.journal) return undefined;
  }
  const id = await identify(spec.objective, inputs);
  const path = place.journal ?? defaultPath(place, id, objective);
  checkOutput(path, inputs.paths);
  return { path, objective: withJournal(objective, { path, id }) };
}
