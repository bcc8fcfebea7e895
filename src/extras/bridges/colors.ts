// Control sequences set colours and move the cursor. Operating system commands make links and set the title.
const CONTROL_SEQUENCE = /\x1b\[[0-?]*[ -/]*[@-~]/;
const SYSTEM_COMMAND = /\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/;
const SEQUENCES = new RegExp(`${CONTROL_SEQUENCE.source}|${SYSTEM_COMMAND.source}`, 'g');

/** The words that a terminal would show. In a record, the codes would be spelled out and would split secrets. */
export const withoutColors = (text: string): string => text.replace(SEQUENCES, '');
