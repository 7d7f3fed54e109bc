import { againstPeer } from '../against-peer.js';
import { ours } from '../builds.js';
import { countByIndexOf } from '../measure.js';

export const title = 'Counting in strings';
export const note = 'Billions of code units a second.';

const NAMES = {
  comparison: '`count` on a string vs a `String#indexOf` loop',
  peerColumn: 'String#indexOf',
  ourColumn: 'count',
};

export function run(files) {
  return againstPeer(files, NAMES, (bytes) => {
    const text = bytes.toString();
    const contendersFor = (needle) => {
      const word = needle.toString();
      return { peer: () => countByIndexOf(text, word), ours: ours((build) => () => build.count(text, word)) };
    };
    return { length: text.length, contendersFor };
  });
}
