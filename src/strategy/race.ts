// Finds out, while searching, which of several ways to search is the quickest on this text and this machine.
//
// One way leads, and searches most of the text. Now and then another gets a trial on the next stretch, and takes the lead if
// it is quicker. A way that loses must rest for longer the more time it lost, so trials take a small share of the whole.
// The ways all find the same matches, and none of their work is thrown away.

/** A way must be timed on this many units to be judged. */
const JUDGED_UNITS = 192 * 1024;
/** A trial begins with a stretch this short, and goes on in growing ones, so that a very slow way is stopped early. */
const FIRST_TRIAL_UNITS = 4096;
/** A trial is stopped once it has lost this much time, and this share more. Less may be only the cost of cold caches. */
const TOLERATED_MS = 0.008;
const TOLERATED_SHARE = 1 / 2;
/** A way must be this much quicker to take the lead, or two equal ones would keep changing places. */
const WINNING_MARGIN = 1.05;
/** A way rests until the leader has run for this many times as long as the way's trial lost. */
const REST_PER_LOSS = 200;
/** Even a trial that loses nothing on the clock costs about this much. */
const MIN_TRIAL_MS = 0.002;
/** One interruption of the process during a trial must not keep a good way out for good. */
const MAX_REST_UNITS = 64 * 1024 * 1024;
/** The leader is timed this often. If it has become this many times slower, the text has changed, and all rests are over. */
const UNITS_BETWEEN_LAPS = 2 * 1024 * 1024;
const SLOWDOWN_OF_NEW_TEXT = 3;

/** The time that some way has taken for some text. */
interface Lap {
  milliseconds: number;
  units: number;
  /** In a trial, the time that its first step lost. That step finds the caches cold, so it is left out of the lap. */
  readonly warmUpMs: number | undefined;
}

function newLap(warmUpMs?: number): Lap {
  return { milliseconds: 0, units: 0, warmUpMs };
}

export interface RaceSetup {
  /** The ways are numbered from 0, in the order in which they are preferred where there is no clock. */
  readonly wayCount: number;
  readonly firstLeader: number;
  /** A way that never gives up. When one before it does, the next takes over. */
  readonly surestWay: number;
  /** The least text, in units, that others search between two trials of one way. */
  readonly minRest: number;
  /** In milliseconds. It may stand still. */
  readonly now: () => number;
}

export class Race {
  private leader: number;
  /** The way that takes the next step: the leader, or one on trial. */
  private runner: number;
  /** Set while the runner is timed: on trial, or now and then as the leader. */
  private lap: Lap | undefined;
  /** The milliseconds that the leader took for a unit in its last lap. */
  private pace = 0;
  private started = 0;
  /** The units searched so far. For each way, how many there must be before it is next timed; and the least of those. */
  private covered = 0;
  private readonly dueAt: number[];
  private nextDueAt = 0;

  constructor(private readonly setup: RaceSetup) {
    this.leader = setup.firstLeader;
    this.runner = this.leader;
    this.dueAt = new Array(setup.wayCount).fill(0);
  }

  /** How many units the step that has begun should search. */
  get stretch(): number {
    const { lap } = this;
    if (!lap) return this.nextDueAt - this.covered;
    return this.runner === this.leader ? JUDGED_UNITS : Math.max(FIRST_TRIAL_UNITS, lap.units * 3);
  }

  /** If the step that has begun is a trial's first: the milliseconds that the leader takes for a unit. */
  get paceToBeat(): number | undefined {
    return this.runner !== this.leader && this.lap?.warmUpMs === undefined ? this.pace : undefined;
  }

  /** Begins a step, and returns the way that is to take it. */
  begin(): number {
    if (this.covered >= this.nextDueAt) this.lap ??= newLap();
    if (this.lap) this.started = this.setup.now();
    return this.runner;
  }

  /** Ends that step. A way gives up when the text does not suit it, whatever the clock says. */
  end(units: number, hasGivenUp: boolean): void {
    const { lap, setup } = this;
    this.covered += units;
    if (lap) {
      lap.milliseconds += setup.now() - this.started;
      lap.units += units;
    }
    if (lap && this.runner !== this.leader) this.judge(lap, hasGivenUp);
    else if (hasGivenUp) this.giveLeadTo(Math.min(this.leader + 1, setup.surestWay));
    else if (lap && lap.units >= JUDGED_UNITS) this.endLeadersLap(lap);
  }

  private endLeadersLap({ milliseconds, units }: Lap): void {
    const pace = milliseconds / units;
    if (pace > this.pace * SLOWDOWN_OF_NEW_TEXT) this.dueAt.fill(0);
    this.pace = pace;
    this.letLead(this.leader);
    if (this.covered < this.nextDueAt) return;
    this.runner = this.dueAt.indexOf(this.nextDueAt);
    this.lap = newLap();
    // Without a clock, nothing could show that a less preferred way is quicker.
    if (pace <= 0 && this.runner > this.leader) this.endTrial(MAX_REST_UNITS);
  }

  private judge(lap: Lap, hasGivenUp: boolean): void {
    const { pace } = this;
    const leadersMs = lap.units * pace;
    const lostMs = lap.milliseconds - leadersMs;
    const isStopped = hasGivenUp || lostMs > TOLERATED_MS + leadersMs * TOLERATED_SHARE;
    if (!isStopped && lap.warmUpMs === undefined) {
      this.lap = newLap(lostMs);
    } else if (isStopped || lap.units >= JUDGED_UNITS) {
      const costMs = Math.max(MIN_TRIAL_MS, lostMs + (lap.warmUpMs ?? 0));
      if (!isStopped && lap.milliseconds * WINNING_MARGIN <= leadersMs) this.giveLeadTo(this.runner);
      else this.endTrial(pace > 0 ? Math.ceil((costMs * REST_PER_LOSS) / pace) : 0);
    }
  }

  private endTrial(rest: number): void {
    this.schedule(this.runner, Math.max(this.setup.minRest, Math.min(rest, MAX_REST_UNITS)));
    this.runner = this.leader;
    this.lap = undefined;
  }

  private giveLeadTo(way: number): void {
    this.schedule(this.leader, this.setup.minRest);
    this.letLead(way);
  }

  private letLead(way: number): void {
    this.schedule(way, Math.max(UNITS_BETWEEN_LAPS, this.setup.minRest));
    this.leader = way;
    this.runner = way;
    this.lap = undefined;
  }

  private schedule(way: number, rest: number): void {
    this.dueAt[way] = this.covered + rest;
    this.nextDueAt = Math.min(...this.dueAt);
  }
}
