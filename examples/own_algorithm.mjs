// Your own algorithm: swap one element at a time, and keep each swap that loses nothing.
//   submax experiment examples/sensors.json --algorithms auto,random-search,./examples/own_algorithm.mjs
const randomSwaps = {
  name: "random swaps",
  objection: ({ domain }) => domain === "set" ? undefined : "it swaps the elements of sets",

  *search(task) {
    let best = task.randomFeasible();
    if (task.queriesLeft < 1) return best;
    // Yield a list of queries, and get the list of their values.
    let [bestValue] = yield [best];

    while (task.queriesLeft > 0) {
      const set = [...best];
      set[task.random.integer(set.length)] = task.random.integer(task.dimension);
      // A query that was answered before is free.
      const candidate = task.isFeasible(set) ? set : best;
      const [value] = yield [candidate];
      if (value >= bestValue) {
        best = candidate;
        bestValue = value;
      }
    }
    return best;
  },
};

export default randomSwaps;
