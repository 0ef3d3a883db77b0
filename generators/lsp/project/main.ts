// The process of one project, which the language server starts.
import type { ProjectStart, ToProject } from '../messages.js';
import { Session } from './session.js';

const exit = process.exit.bind(process);
const start = JSON.parse(process.argv.splice(2).join('')) as ProjectStart;
const session = new Session(start, (message) => process.send?.(message, () => undefined));

// A config that gives up this way is then reported like one that throws, at its own line.
process.exit = (status) => {
  throw new Error(`it called process.exit(${status ?? ''})`);
};
process.on('uncaughtException', (error) => console.error(error));
process.on('message', (message: ToProject) => session.receive(message));
process.on('disconnect', () => exit());
