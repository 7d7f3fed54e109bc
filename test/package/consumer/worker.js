import { probe } from './probe.js';

probe().catch(String).then(postMessage);
