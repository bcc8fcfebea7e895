// Not an export of the package: the program that `cologne/conformance` starts for each rule.
import { runJob } from '../tools/conformance/child.js';

runJob(JSON.parse(process.argv[2] as string));
