// The option that names an edited controller, for the code that keeps a project's settings. It imports nothing.

type Options = Record<string, unknown>;

export const controllerOf = ({ controller }: Options): string | undefined =>
  typeof controller === 'string' ? controller : undefined;

export function withController({ controller: _, ...others }: Options, name?: string): Options {
  return name === undefined ? others : { ...others, controller: name };
}

/** After a file has been renamed, or with `to` absent, deleted. */
export const followingRename = (options: Options, name: string, to?: string): Options =>
  controllerOf(options) === name ? withController(options, to) : options;
