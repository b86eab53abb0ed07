import type { Diagnostic } from '../protocol/schemas/modules.js';

interface CodeDefinition {
  severity: Diagnostic['severity'];
  meaning: string;
  remedy: string;
}

function define(severity: Diagnostic['severity']): (meaning: string, remedy: string) => CodeDefinition {
  return (meaning, remedy) => ({ severity, meaning, remedy });
}

const error = define('error');
const warning = define('warning');
const info = define('info');

/** Every diagnostic. The manifest reference is generated from this table. */
export const CODES = {
  'file-too-large': error('The file is over 1 MiB.', 'Move the bulk into a file of its own.'),
  'too-deep': error('Values are nested more than 128 deep.', 'Flatten the nesting.'),
  'unreadable-file': error('The file cannot be read.', 'Check its permissions, and where it links to.'),
  'legacy-encoding': error('The bytes are neither UTF-8 nor UTF-16.', 'Save the file as UTF-8.'),
  'syntax-error': error('The text is not JSON.', 'Correct the text at this place.'),
  'missing-comma': error('Two items have no comma between them.', 'Add the comma.'),
  'unterminated-string': error(
    'A string has no closing quote.',
    'Close the string on the line where it starts.',
  ),
  'wrong-quotes': error('A string has curly quotes, single quotes or none.', 'Use straight double quotes.'),
  'odd-space': error(
    'A no-break or invisible space stands between tokens.',
    'Replace it with a plain space.',
  ),
  'wrong-type': error(
    'A field holds the wrong kind of JSON value.',
    'Give the field the kind of value named.',
  ),
  'missing-field': error('A required field is absent.', 'Add the field.'),
  'invalid-value': error(
    'A value is empty, out of range or not one of those allowed.',
    'Use a value as described.',
  ),
  'duplicate-parameter': error('A filter declares one parameter twice.', 'Remove or rename one of the two.'),
  'non-ascii-action': error('An action holds a character outside ASCII.', 'Spell the action in ASCII.'),
  'action-not-in-template': error(
    "The package's template does not list the action.",
    'Correct the action, or add it to the template.',
  ),
  'parameter-not-in-template': error(
    "The template's action has no such parameter.",
    'Correct the name, or add it to the template.',
  ),
  'required-parameter-undeclared': error(
    'The template requires a parameter that the filter lacks.',
    'Declare the parameter.',
  ),
  'duplicate-template-entry': error(
    'A template lists one action or noun twice.',
    'Remove or rename one of the two.',
  ),
  'duplicate-url': error(
    'Another manifest, earlier by path, has the same URL.',
    'Name one of the two packages under "packages" in storyscope.json. If one is a copy, list it under "ignore" or in .gitignore.',
  ),
  'invalid-schema': error(
    'A JSON Schema has a keyword with the wrong kind of value, or never ends.',
    'Correct it. Until then, values of its type are not checked.',
  ),
  'dangling-ref': error(
    "A schema's path or `$ref` leads to nothing in the package.",
    'Correct it, or put the schema in the package.',
  ),
  'schema-too-large': error(
    'A schema has too many parts, or nests too deep.',
    'Leave out the parts that need no checking.',
  ),
  'duplicate-type': error(
    'One type has two different definitions. The first by path is used.',
    'Keep one: the types of any package serve the whole workspace.',
  ),
  'newer-format': error('The file was written for a later Storyscope.', 'Update Storyscope.'),
  'invalid-yaml': error('A scenario is not YAML.', 'Correct the text at this place. Indent with spaces.'),
  'invalid-step': error(
    "A scenario's step does nothing or two things, or expects what it cannot have.",
    'Rewrite the step as described.',
  ),
  'invalid-include': error(
    'A scenario includes a file that is missing or has errors, or that includes it in turn.',
    'Give the path from the including file, and fix what is named.',
  ),
  'unknown-variable': error(
    'A scenario uses a variable that is not defined by then.',
    'Define it under "variables", or write $${ for a literal ${.',
  ),
  comment: warning(
    'The file has comments, which plain JSON readers refuse.',
    'Remove them if other tools read this file.',
  ),
  'trailing-comma': warning('A comma follows the last item.', 'Remove the comma.'),
  'inexact-number': warning(
    'A number cannot travel with all its digits. In a scenario, this is an error.',
    'Put it in quotes, and have the module take a string.',
  ),
  'number-spelling': warning(
    'YAML reads the text as a number that is spelt otherwise, such as 2134 for 02134.',
    'Put it in quotes, or spell it as that number.',
  ),
  'text-cut-short': warning(
    'YAML ends the text at a "#" or a comma that seems to be part of it.',
    'Put the whole text in quotes.',
  ),
  'duplicate-key': warning('An object has one key twice. The last is used.', 'Remove one of the two.'),
  'key-spelling': warning(
    'A key is in the wrong case or style. It is read as the right one.',
    'Respell the key.',
  ),
  'unknown-key': warning('A key means nothing here, and is ignored.', 'Correct or remove the key.'),
  'stray-space': warning(
    'An action, name or type has white space at an end, and so will not match.',
    'Remove the white space.',
  ),
  'missing-parameters': warning(
    'An action has no parameter list. It is read as empty.',
    'Add the list, even if it is empty.',
  ),
  'mixed-dialects': warning('Fields of two dialects stand together. All are read.', 'Keep to one dialect.'),
  'field-above-version': warning(
    "A field needs a later `@version` than the facet's. It is read.",
    'Raise "@version" to 2.',
  ),
  'unknown-version': warning('`@version` is neither 1 nor 2. It is read as 2.', 'Set "@version" to 2.'),
  'unknown-pattern': warning(
    'The composition pattern is not known, and is ignored.',
    'Use "ticker" or "comments-right".',
  ),
  'invalid-color': warning(
    'The placeholder colour is no hex code, and is ignored.',
    'Write it like "#ff00ff".',
  ),
  'wrong-facet-key': warning(
    'The facet is under `fuchsia.modular`, which Fuchsia ignores. It is read.',
    'Rename the key to "fuchsia.module".',
  ),
  'cannot-run': warning(
    'The executable is not named, missing, outside the package or not executable.',
    'Name a program inside the package, or give the module a "binary" or a "command" in storyscope.json.',
  ),
  'similar-type': warning(
    'A type is one typo away from another in the workspace.',
    'Use one spelling: types must match exactly.',
  ),
  'optional-parameter-undeclared': warning(
    'The template has an optional parameter that the filter lacks.',
    'Declare it, or intents that carry it will not match.',
  ),
  'template-not-applied': warning(
    "The package's template has errors, so it is not applied.",
    'Fix the template.',
  ),
  'unknown-module': warning(
    'A setting or scenario names no single module of the workspace.',
    'Use a module URL, or a name that only one module has.',
  ),
  'unreadable-folder': warning(
    'A folder cannot be listed, so its manifests are not indexed.',
    'Check its permissions.',
  ),
  'ignored-keyword': warning(
    'A key of a schema seems meant to check something, and does not.',
    'Correct or remove the key.',
  ),
  'step-would-fail': warning(
    "A scenario's step resolves to no module, or has a value that breaks its schema.",
    'Bring the step up to date or, if it is meant to fail, expect that with "fails".',
  ),
  'likely-slip': warning(
    'A column or an absent instance of a scenario is named almost as another, so it may check nothing.',
    'Correct the name. If it is meant, use one that differs more.',
  ),
  'unknown-package': warning(
    'The settings name a folder that is no package.',
    'Give the folder that holds "meta" or the manifest, relative to the workspace.',
  ),
  'ignored-copy': info(
    'Git ignores this file, and another has the same URL or type, so that one is used.',
    'To hide this note, list the folder under "ignore" in storyscope.json.',
  ),
  'link-not-followed': info(
    'A symbolic link leads out of the workspace.',
    'Move the files in, or open a folder that holds both.',
  ),
  'pre-intent-component': info(
    'The file declares a contract, the form that came before intents.',
    'Declare an action to make it a module.',
  ),
  'more-problems': info('The file has more problems than are listed.', 'Fix those listed to see the rest.'),
} satisfies Record<string, CodeDefinition>;

export type Code = keyof typeof CODES;
