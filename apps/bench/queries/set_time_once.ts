// Prints the processor time that the solver takes for each query, in a process of its own for the sake of its peak memory.
import { Random } from "@submax/core";
import { maximize } from "@submax/optimizers";
import { setFunction, withNoise } from "@submax/oracles";
import process from "node:process";
import { constraintOf, functionOf, SET_KINDS } from "./set_instances.ts";

const [dimension, maxQueries] = process.argv.slice(2, 4).map(Number);
const setting = process.argv[4];
const instance = SET_KINDS.Sensors(dimension, 10, new Random(1));
const exact = setFunction(
  dimension,
  functionOf(instance),
  setting === "features" ? { features: instance.features } : {},
);
const objective = setting === "noisy" ? withNoise(exact, { sigma: 1 }) : exact;
const before = process.cpuUsage();
const { queries } = await maximize({ objective, constraint: constraintOf(instance), maxQueries });
const { user, system } = process.cpuUsage(before);
const milliseconds = (user + system) / 1000 / queries;
console.log(JSON.stringify({ queries, milliseconds, megabytes: process.resourceUsage().maxRSS / 1000 }));
