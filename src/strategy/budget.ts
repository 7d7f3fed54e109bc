/**
 * A running total of what a strategy has saved, less what it has cost. The strategy is used while that is not negative.
 * To make a strategy rest, its credit is set below zero, and the work that is done without it pays that back.
 */
export class Budget {
  credit = 0;

  get hasCredit(): boolean {
    return this.credit >= 0;
  }

  /** Brings a negative credit back towards zero, but never past it. */
  repay(amount: number): void {
    if (this.credit < 0) this.credit = Math.min(this.credit + amount, 0);
  }
}
