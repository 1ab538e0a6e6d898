import type { Settings } from '../../support/settings.ts';
import type { Client } from '../protocol/client.ts';
import type { ResumeAction } from '../target.ts';
import { RANGE_STEPPING } from './settings.ts';

/** What some threads are to do, and the processes whose other threads continue. */
export interface Motion {
  readonly actions: readonly ResumeAction[];
  readonly whole: readonly number[];
}

function letterOf({ step, signal }: ResumeAction): string {
  if (!signal) return step ? 's' : 'c';
  return `${step ? 'S' : 'C'}${signal.toString(16).padStart(2, '0')}`;
}

/** Sets threads going with the best packet that the stub has. */
export class PlainMotion {
  constructor(
    private readonly client: Client,
    private readonly settings: Settings,
  ) {}

  start(motion: Motion): void {
    const { client } = this;
    const letters = client.resumeActions();
    if (!letters.includes('c')) return this.startOneThread(motion);
    const ranges = letters.includes('r') && this.settings.get(RANGE_STEPPING);
    const packet = (withSignals: boolean): string => {
      const own = motion.actions.map((given) => {
        const action = withSignals ? given : { ...given, signal: undefined };
        const { step, signal, thread } = action;
        const isRange = ranges && typeof step === 'object' && !signal;
        const verb = isRange ? `r${step.start.toString(16)},${step.end.toString(16)}` : letterOf(action);
        return client.hasThreads ? `;${verb}:${client.formatThread(thread)}` : `;${verb}`;
      });
      const others = motion.whole.map((pid) => (client.isMultiprocess ? `;c:p${pid.toString(16)}.-1` : ';c'));
      return `vCont${(client.hasThreads ? [...own, ...others] : [own.at(0) ?? ';c']).join('')}`;
    };
    client.resume(packet(true), packet(false));
  }

  /** The old packets carry one action. */
  private startOneThread({ actions, whole }: Motion): void {
    const { client } = this;
    const action = actions.find(({ step }) => step) ?? actions.find(({ signal }) => signal) ?? actions.at(0);
    const isAlone = action && (action.step || action.signal || whole.length === 0);
    if (client.hasThreads) client.request(`Hc${isAlone ? client.formatThread(action.thread) : '-1'}`);
    client.resume(action ? letterOf(action) : 'c', action?.step ? 's' : 'c');
  }
}
