// Gives a page's tests the library, as the global `kmp`.
import * as library from 'kmp-wasm';
import * as stream from 'kmp-wasm/stream';

window.kmp = { ...library, ...stream };
