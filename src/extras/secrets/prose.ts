// `secret: x` may be a setting, or the end of a sentence and the start of its reason. Where that cannot be told,
// hiding a word does less harm than showing a secret.

/** Words that start a reason or follow "bearer", and that nobody takes for a password. */
const COMMON = new Set(
  `a an the this that it is was are has had must should cannot could can did does no not none too and or of for to in
  access permission connection request response user account value file token tokens auth authentication authorization
  header scheme credentials invalid expired missing required unknown unexpected unable failed failure error denied
  timeout timed empty wrong incorrect bad malformed revoked null undefined true false ok`.split(/\s+/),
);
const WORD = /^[A-Za-z][a-z]{1,15}$/;
const ERROR_NAME = /^(E[A-Z]{4,15}|\w{0,40}Error)$/;

const bare = (word: string) => word.replace(/[.,:;!?)]$/, '');

export const isWord = (text: string): boolean => WORD.test(bare(text));
export const isCommon = (text: string): boolean =>
  COMMON.has(bare(text).toLowerCase()) && (isWord(text) || text === 'a');

/** Whether what follows a name and a colon goes on as a sentence. People do choose plain words as passwords. */
export function isProse(name: string, after: string): boolean {
  const [first = '', second = ''] = after.slice(0, 80).split(/[ \n]/, 2);
  if (/^authorization$/i.test(name) && /^token$/i.test(first)) return isCommon(second);
  if (isCommon(first) && (!second || isWord(second) || !/token|auth/i.test(first))) return true;
  if (ERROR_NAME.test(bare(first)) && first !== bare(first)) return true;
  return (
    WORD.test(name) &&
    !/pass|pwd/i.test(name) &&
    WORD.test(first) &&
    !/^(basic|bearer)$/i.test(first) &&
    isWord(second)
  );
}
