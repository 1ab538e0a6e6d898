import type { Command } from '../table/command.ts';
import { ENVIRONMENT_COMMANDS } from './environment.ts';
import { START_COMMANDS } from './start.ts';
import { STEP_COMMANDS } from './step.ts';
import { INTERRUPT_COMMAND } from './background.ts';

export { REPORT_SETTINGS as RUNNING_SETTINGS, wireReports as wireRunning } from './report.ts';

export const RUNNING_COMMANDS: readonly Command[] = [
  ...START_COMMANDS,
  ...STEP_COMMANDS,
  INTERRUPT_COMMAND,
  ...ENVIRONMENT_COMMANDS,
];
