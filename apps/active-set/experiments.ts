import { logDet } from "@submax/oracles";
import kernel from "../../data/parkinsons-kernel.json" with { type: "json" };
import type { Experiment } from "../experiment/experiment.ts";

export function activeSet(): Experiment[] {
  return [{
    name: "active-set",
    inPaper: true,
    description: "Log-det over the 22 attributes of Parkinsons Telemonitoring; one from each of five groups.",
    objective: logDet({ kernel }),
    sizes: [4, 4, 4, 5, 5],
    capacities: [1, 1, 1, 1, 1],
  }];
}
