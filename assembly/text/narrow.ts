import { base } from '../env';
import { WINDOW } from '../layout';

/** Packs UTF-16 units into one byte each, which may be done in place. Units above 0xff become 0xff. */
export function narrow(source: usize, units: i32, target: usize): void {
  const ceiling = i16x8.splat(0xff);
  for (let index = 0; index < units; index += 16) {
    const low = i16x8.min_u(v128.load(source + (index << 1)), ceiling);
    const high = i16x8.min_u(v128.load(source + (index << 1), 16), ceiling);
    v128.store(target + index, i8x16.narrow_i16x8_u(low, high));
  }
}

export function narrowWindow(units: i32): void {
  narrow(base + WINDOW, units, base + WINDOW);
}
