// Improves a max-min answer in few dimensions: each member moves to the nearby element with the most room around it.
import type { Search } from "@submax/core";
import { range } from "@submax/core/internal";
import { type Method, PAUSE } from "../../engine/method.ts";
import type { MaxMinWorkspace } from "./farthest_first.ts";
import { canImprove, offer } from "./workspace.ts";

/** As multiples of the answer's value: the longest move, and the room beyond which more is of no use. */
const REACH = { move: 0.4, room: 1.4 };
/** It ends after so many rounds without a better answer. Room takes a few to reach the closest pair. */
const PATIENCE = 12;
/** The steps of asking the index about a member, and for each element that it finds. */
const WORK = { perMember: 3000, found: 100 };

/** Gives each member one move, in place, and says whether any took it. */
function* round(workspace: MaxMinWorkspace, members: number[]): Search<never, boolean> {
  const { spread, family, incumbent: { value }, effort, random } = workspace;
  const before = spread.among(members);
  const tracker = family.tracker(members);
  const inside = new Set(members);
  let moved = false;
  for (const place of random.shuffle(range(members.length))) {
    const member = members[place];
    const others = before.near(place, (REACH.room + 2 * REACH.move) * value)!
      .filter((other) => other !== place).map((other) => members[other]);
    const roomOf = (element: number, toBeat: number): number => {
      let room = Math.min(REACH.room * value, spread.own(element));
      for (let k = 0; k < others.length && room > toBeat; k++) {
        room = Math.min(room, spread.between(others[k], element));
      }
      return room;
    };
    const nearby = spread.near(member, REACH.move * value)!;
    let most = roomOf(member, 0);
    tracker.remove(member);
    for (const element of nearby) {
      const room = roomOf(element, most);
      if (room <= most || inside.has(element) || !tracker.canAdd(element)) continue;
      most = room;
      members[place] = element;
    }
    tracker.add(members[place]);
    inside.add(members[place]);
    moved ||= members[place] !== member;
    const perElement = WORK.found + (others.length / 2 + spread.held.length) * spread.cost;
    const testing = family.matroid ? 0 : members.length;
    if (effort.charge(WORK.perMember + nearby.length * perElement + testing)) yield PAUSE;
  }
  return moved;
}

export const nudges: Method<MaxMinWorkspace> = {
  name: "nudges",
  anytime: true,
  repeats: "after a better answer",
  applies(workspace): boolean {
    const { spread, family, fullest, incumbent, effort, usualWork } = workspace;
    const perRound = WORK.perMember * fullest.length + WORK.found * family.dimension;
    const affordable = effort.openEnded || PATIENCE * perRound <= usualWork();
    return affordable && canImprove(workspace) && incumbent.value > 0 && !!spread.near(fullest[0], 0);
  },
  work: ({ usualWork }) => usualWork(),
  *search(workspace) {
    const { spread, incumbent, effort } = workspace;
    const members = [...incumbent.answer()];
    for (let idle = 0; idle < PATIENCE && (yield* round(workspace, members)); idle++) {
      const worth = spread.worth(members);
      effort.countWork(WORK.perMember * members.length);
      if (worth <= incumbent.value) continue;
      offer(workspace, members, worth);
      if (worth === incumbent.value) idle = 0;
      if (effort.exhausted) yield PAUSE;
    }
  },
};
