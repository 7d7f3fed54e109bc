export { scanSet } from './set/search';
export { findLineFeeds } from './text/line-feeds';
