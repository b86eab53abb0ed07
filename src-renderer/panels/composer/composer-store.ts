import { toList } from '@common/collections';
import { sameJson } from '@common/json/same-json';
import { STRING_TYPE } from '@common/string-type';
import { startOf } from '@common/text/words';
import type { AddResult, Failure, Intent, Parameter, SurfaceRelation } from '@protocol';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { failureOf, useBus } from '../../bus/bus-store';
import { useQuery } from '../../bus/use-query';
import { useComposeRequest, type Addressing, type ComposeRequest } from '../../state/compose-request-store';
import { useNavigation } from '../../state/navigation-store';
import { useSelection } from '../../state/selection-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import { useWorkspace, type Declarer } from '../../state/workspace-store';
import { focusById } from '../../ui/focus';
import { parseJson, type Parsed } from '../../ui/parse-json';
import { lastWord } from '../../ui/text';
import type { Send } from './copy-as';
import { formOf, intentOf, type IntentForm } from './intent-form';
import { draftFor, type ParameterDraft } from './parameter-draft';
import { useRedelivery, type LastSend } from './use-redelivery';
import { useSetAside, type Composition } from './use-set-aside';

const FIRST_STORY = 'story-1';

export type Sent =
  { state: 'waiting' } | { state: 'handled'; added: AddResult } | { state: 'failed'; failure: Failure };

export const useComposer = defineStore('composer', () => {
  const bus = useBus();
  const navigation = useNavigation();
  const toasts = useToasts();
  const workspace = useWorkspace();
  const stories = useStories();
  const selection = useSelection();
  const compose = useComposeRequest();

  const action = ref('');
  const handler = ref('');
  const name = ref('');
  const senderLane = ref('');
  const relation = ref<SurfaceRelation>({});
  const parameters = ref<ParameterDraft[]>([]);
  /** The intent as text, while it is edited as raw JSON. */
  const raw = ref<string | null>(null);
  /** The name of an intent that was loaded. It is not trimmed, as a typed one is. */
  const givenName = ref('');
  const sent = shallowRef<Sent | null>(null);
  const lastSend = shallowRef<LastSend | null>(null);
  const redelivery = useRedelivery(lastSend);
  const aside = useSetAside();
  /** The action that the parameters belong to, while another is being typed. */
  let laidOutFor = '';

  const senders = computed(() => stories.current?.instances.filter(({ removed }) => !removed) ?? []);
  const sender = computed(() => senders.value.find(({ lane }) => lane === senderLane.value));
  const siblings = computed(() =>
    senders.value.filter(({ path }) => sameJson(path.slice(0, -1), sender.value?.path ?? [])),
  );
  const intent = computed((): Parsed<Intent> =>
    raw.value === null
      ? intentOf({ action: action.value, handler: handler.value, parameters: parameters.value })
      : parseJson<Intent>(raw.value),
  );
  const blank = computed(() => raw.value === null && !action.value.trim() && !handler.value.trim());
  const defaultName = computed(
    () =>
      startOf(
        lastWord(String(intent.value.value?.action ?? intent.value.value?.handler ?? '')).replace(
          /\.v\d+$/,
          '',
        ),
        60,
      ) || 'main',
  );
  const request = computed((): Send | null => {
    if (blank.value || intent.value.problem !== undefined) return null;
    return {
      story: stories.id ?? FIRST_STORY,
      name: (name.value === givenName.value ? name.value : name.value.trim()) || defaultName.value,
      as: sender.value?.path ?? [],
      intent: intent.value.value,
      surface: Object.values(relation.value).some(Boolean) ? relation.value : undefined,
    };
  });
  const canSend = computed(() => request.value !== null);

  const showing = computed(() => navigation.screen === 'story' && navigation.side === 'compose');
  const { data: forecast, error: forecastError } = useQuery(
    'story.forecast',
    () => (showing.value ? request.value : null),
    (changes) => changes.workspace || stories.concerns(changes),
  );
  const recent = useQuery(
    'intent.history',
    () => ({}),
    () => false,
  );
  const history = computed(() => recent.data.value?.intents ?? []);

  /** Values sent before with this type: those under the same name first. */
  function recentValues(parameterName: string, type: string): Parameter[] {
    const all = history.value.flatMap((earlier) => Object.entries(earlier.intent.parameters ?? {}));
    const fitting = all.filter(
      ([, { type: given, value }]) =>
        value !== undefined && toList(given ?? (typeof value === 'string' ? STRING_TYPE : '')).includes(type),
    );
    const ordered = [
      ...fitting.filter(([key]) => key === parameterName),
      ...(type === STRING_TYPE ? [] : fitting),
    ];
    return [...new Map(ordered.map(([, { value }]) => [JSON.stringify(value), { value }])).values()].slice(
      0,
      8,
    );
  }

  function composition(): Composition {
    return {
      action: action.value,
      handler: handler.value,
      parameters: [...parameters.value],
      raw: raw.value,
      name: name.value,
      senderLane: senderLane.value,
      relation: { ...relation.value },
    };
  }

  function restore(kept: Composition): void {
    aside.list.value = aside.list.value.filter((other) => other !== kept);
    aside.keep(composition());
    fill(kept);
    raw.value = kept.raw;
    name.value = kept.name;
    senderLane.value = kept.senderLane;
    relation.value = kept.relation;
    sent.value = null;
    aside.edited.value = true;
  }

  /** Lays out one filter's parameters, and unticked, those that the action's other filters add. */
  function layOut(chosen?: Declarer): void {
    const declarers = workspace.actions.get(action.value.trim()) ?? [];
    const main = chosen ?? declarers.find(({ entry }) => entry.name === handler.value) ?? declarers[0];
    if (!main) return;
    const drafts = new Map<string, ParameterDraft>();
    for (const { entry, filter } of [main, ...declarers.slice(0, 20)]) {
      for (const constraint of filter.parameters.filter((declared) => !drafts.has(declared.name))) {
        const fresh = draftFor(constraint, recentValues(constraint.name, constraint.types[0] ?? '')[0]);
        const kept = parameters.value.find((draft) => draft.name === fresh.name && draft.type === fresh.type);
        const draft = kept ? { ...fresh, form: kept.form, text: kept.text } : fresh;
        drafts.set(
          constraint.name,
          filter === main.filter ? draft : { ...draft, included: false, note: `for ${entry.name}` },
        );
      }
    }
    if (parameters.value.some((draft) => draft.text && drafts.get(draft.name)?.text !== draft.text))
      aside.keep({ ...composition(), action: laidOutFor });
    parameters.value = [...drafts.values()];
    laidOutFor = action.value;
  }

  function setAction(chosen: string): void {
    if (chosen === action.value) return;
    action.value = chosen;
    layOut();
  }

  async function reveal(field = 'composer-action'): Promise<void> {
    navigation.screen = 'story';
    navigation.side = 'compose';
    await focusById(field);
  }

  async function start(chosen: string, declarer?: Declarer): Promise<void> {
    const contested = (workspace.actions.get(chosen)?.length ?? 0) > 1;
    if (raw.value !== null || chosen !== action.value) aside.keep(composition());
    action.value = chosen;
    handler.value = declarer && contested ? declarer.entry.name : '';
    raw.value = null;
    sent.value = null;
    await recent.refresh();
    layOut(declarer);
    const empty = parameters.value.find(({ included, form, text }) => included && form === 'text' && !text);
    await reveal(empty ? `composer-value-${empty.key}` : 'composer-name');
  }

  function fill(form: IntentForm): void {
    laidOutFor = form.action;
    action.value = form.action;
    handler.value = form.handler;
    parameters.value = form.parameters;
    raw.value = null;
  }

  /** An intent that the form would change is shown as raw JSON. */
  async function load(given: Intent, to?: Addressing): Promise<void> {
    aside.keep(composition());
    const form = formOf(given);
    if (form) fill(form);
    else {
      parameters.value = [];
      raw.value = JSON.stringify(given, null, 2);
    }
    sent.value = null;
    if (to) {
      givenName.value = to.name;
      name.value = to.name;
    }
    if (to) senderLane.value = senders.value.find(({ path }) => sameJson(path, to.as))?.lane ?? '';
    await reveal('composer-name');
  }

  /** Switching needs an intent that both the form and the text can hold, so that nothing typed is lost. */
  const canToggleRaw = computed(
    () =>
      intent.value.problem === undefined && (raw.value === null || formOf(intent.value.value) !== undefined),
  );

  function toggleRaw(): void {
    const current = intent.value.value;
    if (!current) return;
    if (raw.value === null) {
      raw.value = JSON.stringify(current, null, 2);
      return;
    }
    const form = formOf(current);
    if (!form) return;
    // The text has no place for the parameters that are not ticked.
    const unticked = parameters.value.filter(
      (draft) => !draft.included && !form.parameters.some((other) => other.name === draft.name),
    );
    fill({
      ...form,
      parameters: [...form.parameters, ...(form.action === action.value.trim() ? unticked : [])],
    });
  }

  async function send(): Promise<void> {
    if (!request.value) return;
    const waiting: Sent = { state: 'waiting' };
    const wasEdited = aside.edited.value;
    sent.value = waiting;
    aside.edited.value = false;
    lastSend.value = { request: request.value, after: stories.current?.events ?? 0 };
    stories.select(request.value.story);
    selection.returnToNow();
    const outcome = await bus.call('story.addModule', request.value).then(
      (added): Sent => ({ state: 'handled', added }),
      (error: unknown): Sent => ({ state: 'failed', failure: failureOf(error) }),
    );
    if (sent.value === waiting) {
      sent.value = outcome;
      // An intent that failed may never have reached the history.
      aside.edited.value ||= wasEdited && outcome.state === 'failed';
    }
    await recent.refresh();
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

  watch(
    () => compose.latest,
    (asked) => asked && toasts.attempt(() => fulfil(asked)),
    { flush: 'sync' },
  );
  watch(
    () => stories.id,
    (_now, before) => {
      if (before !== null) sent.value = null;
    },
  );

  return {
    action,
    handler,
    name,
    senderLane,
    relation,
    parameters,
    raw,
    sent,
    redelivery,
    senders,
    sender,
    siblings,
    intent,
    blank,
    defaultName,
    request,
    canSend,
    canToggleRaw,
    forecast,
    forecastError,
    history,
    edited: aside.edited,
    setAside: aside.list,
    restore,
    refreshHistory: recent.refresh,
    recentValues,
    setAction,
    load,
    toggleRaw,
    send,
  };
});
