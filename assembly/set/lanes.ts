import { base } from '../env';
import { LINK_OFFSET, SCRATCH, SET_CLASSES } from '../layout';

/** Not a power of two, so that the lanes do not compete for the same sets of the cache. */
const LANE_BYTES = 528;
export const LANES_BYTES = LANE_BYTES * 8;

export function nextLink(set: usize, rows: usize, link: i32, byte: usize): i32 {
  return load<i32>(rows + ((<usize>load<u8>(set + byte, SET_CLASSES)) << 2) + (link & LINK_OFFSET), 4);
}

/**
 * Writes to SCRATCH the link that the automaton takes on each of LANES_BYTES bytes. Every node must have a row.
 *
 * Each step of the automaton must wait for the table lookup before it. So the text is cut into eight lanes that are
 * walked at the same time, which lets their lookups overlap. All but the first lane start from the root, which is only a
 * guess. Each is then corrected, starting from the true state at the end of the lane before it, until the correction
 * agrees with the guess. That takes a few bytes in ordinary text, and at worst the whole lane.
 */
export function walkLanes(set: usize, rows: usize, at: usize, start: i32): void {
  const links = base;
  let link0 = start,
    link1 = 0,
    link2 = 0,
    link3 = 0,
    link4 = 0,
    link5 = 0,
    link6 = 0,
    link7 = 0;
  for (let index = 0; index < LANE_BYTES; index++) {
    link0 = nextLink(set, rows, link0, load<u8>(at + index, LANE_BYTES * 0));
    store<i32>(links + (index << 2), link0, SCRATCH + LANE_BYTES * 0);
    link1 = nextLink(set, rows, link1, load<u8>(at + index, LANE_BYTES * 1));
    store<i32>(links + (index << 2), link1, SCRATCH + LANE_BYTES * 4);
    link2 = nextLink(set, rows, link2, load<u8>(at + index, LANE_BYTES * 2));
    store<i32>(links + (index << 2), link2, SCRATCH + LANE_BYTES * 8);
    link3 = nextLink(set, rows, link3, load<u8>(at + index, LANE_BYTES * 3));
    store<i32>(links + (index << 2), link3, SCRATCH + LANE_BYTES * 12);
    link4 = nextLink(set, rows, link4, load<u8>(at + index, LANE_BYTES * 4));
    store<i32>(links + (index << 2), link4, SCRATCH + LANE_BYTES * 16);
    link5 = nextLink(set, rows, link5, load<u8>(at + index, LANE_BYTES * 5));
    store<i32>(links + (index << 2), link5, SCRATCH + LANE_BYTES * 20);
    link6 = nextLink(set, rows, link6, load<u8>(at + index, LANE_BYTES * 6));
    store<i32>(links + (index << 2), link6, SCRATCH + LANE_BYTES * 24);
    link7 = nextLink(set, rows, link7, load<u8>(at + index, LANE_BYTES * 7));
    store<i32>(links + (index << 2), link7, SCRATCH + LANE_BYTES * 28);
  }
  for (let lane = LANE_BYTES; lane < LANES_BYTES; lane += LANE_BYTES) {
    let link = load<i32>(links + ((lane - 1) << 2), SCRATCH);
    for (let index = lane; index < lane + LANE_BYTES; index++) {
      link = nextLink(set, rows, link, load<u8>(at + index));
      if (link === load<i32>(links + (index << 2), SCRATCH)) break;
      store<i32>(links + (index << 2), link, SCRATCH);
    }
  }
}
