import { writeCsv } from "@submax/formats";
import { basename, join } from "node:path";
import { replaceFile } from "../cli/outputs.ts";
import { type Figure, figureSvg } from "../report/figures/figure.ts";

/** The most characters that a file's name takes from an experiment's. Each may need four of a name's 255 bytes. */
const NAME_LENGTH = 40;

/** How each experiment's figures' files begin: distinct even where case is ignored, and whatever experiments follow. */
function figureStems(names: readonly string[]): string[] {
  const stems: string[] = [];
  for (const name of names) {
    const letters = [...basename(name, ".json").normalize("NFKC").toLowerCase()].slice(0, NAME_LENGTH).join("");
    const plain = ["figure", ...letters.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []].join("-");
    let stem = plain;
    for (let copy = 2; stems.includes(stem); copy++) stem = `${plain}-${copy}`;
    stems.push(stem);
  }
  return stems;
}

/** A figure that has no name yet. */
export type Content = Omit<Figure, "file" | "subject">;

/** For each experiment, its figure of each kind. */
export function figuresFor<T extends { name: string }>(
  experiments: readonly T[],
  kinds: Record<string, (experiment: T) => Content>,
  hasFigures: (experiment: T) => boolean = () => true,
): Figure[][] {
  const stems = figureStems(experiments.map(({ name }) => name));
  return experiments.map((experiment, k) =>
    (hasFigures(experiment) ? Object.entries(kinds) : []).map(([kind, content]) => (
      { file: `${stems[k]}-${kind}`, subject: experiment.name, ...content(experiment) }
    ))
  );
}

/** The files that figures of these kinds may take, so that they can be checked before the runs. */
export function figureFiles(names: readonly string[], kinds: readonly string[]): string[] {
  return figureStems(names).flatMap((stem) => kinds.flatMap((kind) => [`${stem}-${kind}.svg`, `${stem}-${kind}.csv`]));
}

export async function writeFigures(folder: string, figures: readonly Figure[]): Promise<void> {
  for (const figure of figures) {
    replaceFile(join(folder, `${figure.file}.svg`), figureSvg(figure));
    replaceFile(join(folder, `${figure.file}.csv`), await writeCsv(figure.rows));
  }
}
