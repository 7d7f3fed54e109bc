import type { View } from '../types';

export function canHighlight(view: View): boolean {
  return view.CSS?.highlights !== undefined && typeof view.Highlight === 'function';
}
