import { assertAvailable } from '../engine/choose';
import { needleKernel } from '../engine/kernels';
import type { NeedleKernel, Text } from '../engine/types';
import { wrongValue } from './errors';
import type { Habits } from './first-in-bytes';
import { Leaper } from './leap/leap';
import { assertNeedlesFit, encodeNeedles } from './needles';
import type { Settings } from './options';
import type { Plan } from './scan';
import { copyOf, toText } from './text';

export interface NeedlePlan extends Plan {
  readonly kernel: NeedleKernel;
  /** Of a match, in the haystack's units. */
  readonly length: number;
  readonly bytes: Uint8Array;
  readonly habits: Habits;
}

export function toNeedleText(needle: unknown): Text {
  if (typeof needle !== 'number') return toText(needle, 'needle', 'a string, bytes or a number');
  if (needle !== (needle & 0xff)) throw wrongValue('needle', 'an integer from 0 to 255 when it is a number', needle);
  return Uint8Array.of(needle);
}

/** A needle with its settings. It is prepared for bytes and for strings as each is first met. */
export class CompiledNeedle {
  readonly source: Text;
  readonly settings: Settings;
  private forBytes: NeedlePlan | undefined;
  private forStrings: NeedlePlan | undefined;

  constructor(source: Text, settings: Settings) {
    assertNeedlesFit([source], settings, 'needle');
    assertAvailable(settings.backend);
    this.source = copyOf(source);
    this.settings = settings;
  }

  bytePlan(): NeedlePlan {
    this.forBytes ??= this.plan(false);
    return this.forBytes;
  }

  planFor(text: Text): NeedlePlan {
    if (typeof text !== 'string') return this.bytePlan();
    this.forStrings ??= this.plan(true);
    return this.forStrings;
  }

  private plan(forStrings: boolean): NeedlePlan {
    const { encoded, shift, folding, unitBytes } = encodeNeedles([this.source], forStrings, this.settings);
    const bytes = encoded[0];
    const { backend } = this.settings;
    return {
      kernel: needleKernel({ bytes, shift, folding }, backend),
      length: bytes.length >> shift,
      shift,
      unitBytes,
      leaper: folding || backend === 'wasm' ? undefined : new Leaper(forStrings ? this.source : bytes),
      bytes,
      habits: { distance: 256, firstByteRest: 0 },
    };
  }
}

export function assertNotEmpty({ source }: CompiledNeedle): void {
  if (source.length === 0) throw new RangeError('needle must not be empty here, as it would match everywhere');
}
