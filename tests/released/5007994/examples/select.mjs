import { uniformMatroid } from "@submax/constraints";
import { maximize } from "@submax/optimizers";
import { facilityLocation } from "@submax/oracles";

const objective = facilityLocation({ features: [[9, 1], [8, 2], [7, 3], [1, 9]] });
const { selected, value, upperBound } = await maximize({ objective, constraint: uniformMatroid({ k: 2 }) });
console.log(selected, value, upperBound);
