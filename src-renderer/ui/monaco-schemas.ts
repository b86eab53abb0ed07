import { jsonDefaults } from './monaco';

export interface SchemaAssociation {
  uri: string;
  /** The models that it completes, by the paths of their URIs. */
  fileMatch: string[];
  schema: unknown;
}

const byOwner = new Map<string, SchemaAssociation[]>();
let applied = '';

/** All editors share Monaco's one list of schemas. Setting it restarts the JSON worker, so it is set only on a change. */
export function offerSchemas(owner: string, own: SchemaAssociation[]): void {
  byOwner.set(owner, own);
  const schemas = [...byOwner.values()].flat();
  const text = JSON.stringify(schemas);
  if (text === applied) return;
  applied = text;
  jsonDefaults.setDiagnosticsOptions({
    validate: false,
    allowComments: true,
    enableSchemaRequest: false,
    schemas,
  });
}
