import { againstPeer } from '../against-peer.js';
import { ours } from '../builds.js';
import { countByPushing, countByStreamsearch } from '../peers.js';

export const title = 'The streamsearch class';
export const note = 'GB/s on 16 MiB in chunks of 64 KiB, with a callback for each match.';

const NAMES = {
  comparison: 'The streamsearch class vs streamsearch',
  peerColumn: 'streamsearch',
  ourColumn: 'kmp-wasm/streamsearch',
};

export function run(files) {
  return againstPeer(files, NAMES, (whole) => {
    const bytes = whole.subarray(0, 16 << 20);
    const contendersFor = (needle) => ({
      peer: () => countByStreamsearch(bytes, needle),
      ours: ours((build) => () => countByPushing(build.StreamSearch, bytes, needle)),
    });
    return { length: bytes.length, contendersFor };
  });
}
