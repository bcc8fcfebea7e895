/** The column of the message, if a line is the header of CloudWatch's export as CSV. */
export function messageColumn(text: string): number | undefined {
  const names = /^[\w@",.]{1,500}$/.test(text) ? text.replace(/["@]/g, '').split(',') : [];
  return names.includes('timestamp') && names.includes('message') ? names.indexOf('message') : undefined;
}

/** Whether a line opens a quoted cell and does not close it, or the other way round. */
export const hasOddQuotes = (text: string): boolean => text.split('"').length % 2 === 0;

export function cellOf(row: string, column: number): string | undefined {
  const cells = [''];
  // Every other part lies inside quotes. An empty one between two of those is a doubled quote.
  for (const [index, part] of row.split('"').entries()) {
    const [first, ...others] = index % 2 === 1 ? [part] : part.split(',');
    cells[cells.length - 1] += index % 2 === 0 && index > 0 && !part ? '"' : `${first}`;
    for (const other of others) cells.push(other);
  }
  const cell = cells[column];
  return column === cells.length - 1 && row.endsWith('"') ? cell?.slice(0, -1) : cell;
}
