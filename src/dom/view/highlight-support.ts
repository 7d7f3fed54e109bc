import type { View } from '../flat-tree';

export function canHighlight(view: View): boolean {
  return view.CSS?.highlights !== undefined && typeof view.Highlight === 'function';
}
