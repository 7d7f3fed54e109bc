import { base } from '../env';
import { WINDOW } from '../layout';

/** Packs the window's UTF-16 units into one byte each, in place. Units above 0xff become 0xff. */
export function narrowWindow(units: i32): void {
  const ceiling = i16x8.splat(0xff);
  for (let index = 0; index < units; index += 16) {
    const low = i16x8.min_u(v128.load(base + (index << 1), WINDOW), ceiling);
    const high = i16x8.min_u(v128.load(base + (index << 1), WINDOW + 16), ceiling);
    v128.store(base + index, i8x16.narrow_i16x8_u(low, high), WINDOW);
  }
}
