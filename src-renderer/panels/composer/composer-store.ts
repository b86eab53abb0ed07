import { sameJson } from '@common/json/same-json';
import { lastWord } from '@common/text/names';
import { startOf } from '@common/text/words';
import type { InstancePath, Intent, SurfaceRelation } from '@protocol';
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useActions } from '../../state/actions-store';
import { useComposeRequest, type Addressing, type ComposeRequest } from '../../state/compose-request-store';
import { useDrafts } from '../../state/drafts-store';
import { useNavigation } from '../../state/navigation-store';
import { useStories } from '../../state/stories-store';
import { useWorkspace, type Declarer } from '../../state/workspace-store';
import { focusById } from '../../ui/focus';
import { parseJson, type Parsed } from '../../ui/parse-json';
import { blankComposition, layOutParameters, type Composition } from './composition';
import type { Send } from './copy-as';
import { useIntentHistory } from './history-store';
import { formOf, intentOf } from './intent-form';

const FIRST_STORY = 'story-1';
const LONGEST_DEFAULT_NAME = 60;
/** Past this many modules of one action, the others' parameters are not offered. */
const MOST_DECLARERS = 20;

/** What is being composed, and the request that it makes. */
export const useComposer = defineStore('composer', () => {
  const navigation = useNavigation();
  const actions = useActions();
  const workspace = useWorkspace();
  const stories = useStories();
  const compose = useComposeRequest();
  const history = useIntentHistory();
  const drafts = useDrafts().ofKind<Partial<Composition>>('composer');

  /** Typing changes it in place. Another intent replaces it. */
  const composition = ref({ ...blankComposition(), ...drafts.get('current'), ...drafts.get('values') });
  // The values are a draft of their own, so that typing a name does not write megabytes again.
  watch(
    () => ({ parameters: composition.value.parameters, raw: composition.value.raw }),
    (values) => drafts.set('values', values),
    { deep: true },
  );
  watch(
    () => ({ ...composition.value, parameters: [], raw: null }),
    (current) => drafts.set('current', current),
    { deep: true },
  );

  const senders = computed(
    () => stories.current?.instances.filter(({ removed, agent }) => !removed && !agent) ?? [],
  );
  const sender = computed(() => senders.value.find(({ lane }) => lane === composition.value.senderLane));
  const declarers = computed(() => workspace.actions.get(composition.value.action.trim()) ?? []);
  const intent = computed((): Parsed<Intent> => {
    const { raw } = composition.value;
    return raw === null ? intentOf(composition.value) : parseJson<Intent>(raw);
  });
  const blank = computed(() => {
    const { raw, action, handler } = composition.value;
    return raw === null && !action.trim() && !handler.trim();
  });
  const defaultName = computed(() => {
    const word = lastWord(String(intent.value.value?.action ?? intent.value.value?.handler ?? ''));
    return startOf(word.replace(/\.v\d+$/, ''), LONGEST_DEFAULT_NAME) || 'main';
  });
  const request = computed((): Send | null => {
    if (blank.value || intent.value.problem !== undefined) return null;
    const { name: typed, givenName } = composition.value;
    const name = (typed === givenName ? typed : typed.trim()) || defaultName.value;
    const as = sender.value?.path ?? [];
    return {
      story: stories.id ?? FIRST_STORY,
      name,
      as,
      intent: intent.value.value,
      surface: surfaceFor([...as, name]),
    };
  });
  /** Switching needs an intent that both the form and the text can hold, so that nothing typed is lost. */
  const canToggleRaw = computed(
    () =>
      intent.value.problem === undefined &&
      (composition.value.raw === null || formOf(intent.value.value) !== undefined),
  );

  /** An intent with no surface leaves its instance where it is, so the default is sent where that is elsewhere. */
  function surfaceFor(path: InstancePath): SurfaceRelation | undefined {
    const { relation } = composition.value;
    if (Object.values(relation).some(Boolean)) return relation;
    const current = senders.value.find((instance) => sameJson(instance.path, path))?.surface;
    return (current?.arrangement ?? 'copresent') === 'copresent'
      ? undefined
      : { ...current, arrangement: 'copresent' };
  }

  /** Call it before typed values are overwritten. */
  function keepInHistory(action = composition.value.action): void {
    if (composition.value.isEdited) history.keep({ ...composition.value, action });
    composition.value.isEdited = false;
  }

  function layOut(chosen?: Declarer): void {
    const { action, handler, parameters, laidOutFor } = composition.value;
    const first = chosen ?? declarers.value.find(({ entry }) => entry.name === handler) ?? declarers.value[0];
    if (!first) return;
    const laidOut = layOutParameters(
      [first, ...declarers.value.slice(0, MOST_DECLARERS)],
      parameters,
      (name, type) => history.recentValues(name, type)[0],
    );
    const losesText = parameters.some(
      ({ name, text }) => text && laidOut.find((draft) => draft.name === name)?.text !== text,
    );
    if (losesText) keepInHistory(laidOutFor);
    composition.value.parameters = laidOut;
    composition.value.laidOutFor = action;
  }

  function handlerDeclaresAction(): boolean {
    const handler = composition.value.handler.trim();
    return declarers.value.some(({ entry }) => entry.name === handler || entry.url === handler);
  }

  function setAction(action: string): void {
    if (action === composition.value.action) return;
    const wasForAction = handlerDeclaresAction();
    composition.value.action = action;
    // A handler gets any action, so one that was chosen for another action would get this one by mistake.
    if (!handlerDeclaresAction() && (wasForAction || declarers.value.length > 0))
      composition.value.handler = '';
    layOut();
  }

  async function reveal(field = 'composer-action'): Promise<void> {
    navigation.go({ screen: 'story', side: 'compose' });
    await focusById(field);
  }

  async function start(action: string, declarer?: Declarer): Promise<void> {
    const isContested = (workspace.actions.get(action)?.length ?? 0) > 1;
    const handler = declarer && isContested ? declarer.entry.name : '';
    if (composition.value.raw !== null || action !== composition.value.action) keepInHistory();
    composition.value = { ...composition.value, action, handler, raw: null };
    await history.refresh();
    layOut(declarer);
    const empty = composition.value.parameters.find(
      ({ included, form, text }) => included && form === 'text' && !text,
    );
    await reveal(empty ? `composer-value-${empty.key}` : 'composer-name');
  }

  /** An intent that the form would change is shown as raw JSON. */
  async function load(given: Intent, to?: Addressing): Promise<void> {
    keepInHistory();
    const form = formOf(given);
    const content = form
      ? { ...form, laidOutFor: form.action, raw: null }
      : { parameters: [], raw: JSON.stringify(given, null, 2) };
    const addressing = to && {
      name: to.name,
      givenName: to.name,
      senderLane: senders.value.find(({ path }) => sameJson(path, to.as))?.lane ?? '',
    };
    composition.value = { ...composition.value, ...content, ...addressing };
    await reveal('composer-name');
  }

  function restore(draft: Composition): void {
    history.remove(draft);
    keepInHistory();
    composition.value = draft;
  }

  function toggleRaw(): void {
    const current = composition.value;
    const given = intent.value.value;
    if (!given) return;
    if (current.raw === null) {
      current.raw = JSON.stringify(given, null, 2);
      return;
    }
    const form = formOf(given);
    if (!form) return;
    // The text has no place for the parameters that are not ticked.
    const unticked = current.parameters.filter(
      ({ included, name }) => !included && !form.parameters.some((other) => other.name === name),
    );
    if (form.action === current.action.trim()) form.parameters.push(...unticked);
    Object.assign(current, form, { laidOutFor: form.action, raw: null });
  }

  function fulfil(asked: ComposeRequest): Promise<void> {
    switch (asked.kind) {
      case 'reveal':
        return reveal();
      case 'start':
        return start(asked.action, asked.declarer);
      case 'load':
        return load(asked.intent, asked.to);
    }
  }

  compose.receive((asked) =>
    actions.run({ id: 'fill composer', run: () => fulfil(asked), repeatable: true }),
  );

  return {
    composition,
    senders,
    sender,
    declarers,
    intent,
    blank,
    defaultName,
    request,
    canToggleRaw,
    setAction,
    load,
    restore,
    toggleRaw,
  };
});
