/**
 * What a command's help says that it takes, a line for each thing: `--port <> KUUTIO_PORT` is an
 * option with a value and a variable, and `--log-level=warn` one of an option's choices.
 */
export function acceptedBy(help: string) {
  const entries = help.split(/\n(?= {2}-|\S)/).map((entry) => entry.replace(/\s+/g, ' ').trim());
  return entries.flatMap((entry) => {
    const [, flag, long, value = ''] = /^((?:-\w, )?(--[\w-]+))( <)?/.exec(entry) ?? [];
    if (!flag) return [];
    const variable = /env: (\w+)/.exec(entry)?.[1] ?? '';
    const choices = /choices: ((?:"\w+"(?:, )?)+)/.exec(entry)?.[1].match(/\w+/g) ?? [];
    return [
      `${flag}${value && ' <>'} ${variable}`.trim(),
      ...choices.map((choice) => `${long}=${choice}`),
    ];
  });
}
