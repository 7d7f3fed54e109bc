import fc from 'fast-check';
import { scaled } from './effort';

fc.configureGlobal({ seed: 20_261_220, numRuns: scaled(100) });
