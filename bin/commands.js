/** These need no project and no window: only the command's own bundle, and nothing that Node 20 lacks. */
export const PLAIN_COMMANDS = ['synth', 'verify', 'schedule', 'fsm', 'help'];

const ASKING = ['-h', '--help', '-V', '--version'];

/**
 * @param {string[]} args
 * @returns {string} the subcommand that they call
 */
export function commandOf(args) {
  return args.find((arg) => !arg.startsWith('-')) ?? (args.some((arg) => ASKING.includes(arg)) ? 'help' : 'open');
}
