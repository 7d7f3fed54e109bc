import { againstPeer } from '../against-peer.js';
import { ours } from '../builds.js';
import { countByStreamsearch } from '../peers.js';

export const title = 'The JavaScript fallback';
export const note = "GB/s of `count` with `backend: 'js'`, on 8 MiB.";

const NAMES = { comparison: 'The fallback vs streamsearch', peerColumn: 'streamsearch', ourColumn: 'fallback' };

export function run(files) {
  return againstPeer(files, NAMES, (whole) => {
    const bytes = whole.subarray(0, 8 << 20);
    const contendersFor = (needle) => ({
      peer: () => countByStreamsearch(bytes, needle),
      ours: ours((build) => () => build.count(bytes, needle, { backend: 'js' })),
    });
    return { length: bytes.length, contendersFor };
  });
}
