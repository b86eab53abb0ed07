import { plural } from '@common/text/words';
import type { EntityType } from '@protocol';
import { useBus } from '../../bus/bus-store';
import { useOpenFiles } from '../../state/open-files-store';
import { useToasts } from '../../state/toasts-store';

/** Returns the function that opens a type's schema for editing, inferring one first if it has none. */
export function useEditSchema(): (type: EntityType) => Promise<void> {
  const bus = useBus();
  const openFiles = useOpenFiles();
  const toasts = useToasts();
  return async ({ name, source }) => {
    if (source) return openFiles.open(source.file, source);
    const { file, values } = await bus.call('type.infer', { type: name });
    await openFiles.open(file);
    toasts.tell(
      values > 0
        ? `Inferred a schema from ${plural(values, 'value')}. It applies already.`
        : 'No value of this type has been seen yet, so the schema starts empty.',
    );
  };
}
