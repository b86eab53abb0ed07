// The Stage as a still picture. Nothing in it is a control, and a page that was not drawn is shown as its data.
import { moduleColors } from '../../common/instances.js';
import { linesOfReading } from '../../common/pages/lines.js';
import { truncate } from '../../common/text/words.js';
import type { Frame, Surface } from '../../protocol/schemas/stage.js';
import type { InstanceDescription } from '../../protocol/schemas/stories.js';
import { isObject, type Json, type ViewBlock } from '../../protocol/values.js';
import { withoutTokensIn } from '../../trace/trace-format.js';
import { markup, type Markup } from '../markup.js';
import type { StagePicture } from '../report-data.js';

/** The least height, in pixels. The Stage grows with what it holds, so that it prints whole. */
const HEIGHT = 180;
/** A colour goes into a style attribute, and a trace's manifests are not trusted. */
const HEX_COLOR = /^#[\da-f]{3,8}$/i;

const JPEG = /^data:image\/jpeg;base64,[\w+/=]+$/;

const DATA_LENGTH = 4000;

/** A line for each member: indented JSON would make a route of ten points the tallest thing on the Stage. */
function compactJson(data: Json): string {
  const lines = isObject(data)
    ? Object.entries(data).map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    : [];
  return truncate(lines.join('\n') || JSON.stringify(data), DATA_LENGTH);
}

type DrawnPages = StagePicture['pages'];

function drawnPageHtml({ id, reading, picture }: DrawnPages[number]): Markup | undefined {
  if (!reading) return undefined;
  const texts = linesOfReading(reading).map(({ text }) => text);
  if (picture === null || !JPEG.test(picture))
    return markup`<div class="page"><p class="soft">The page <code>${id}</code> said:</p><pre>${truncate(texts.join('\n'), DATA_LENGTH)}</pre></div>`;
  const { width, height } = reading.size;
  return markup`<img class="shot" src="${picture}" width="${width}" height="${height}" alt="The page ${id}: ${truncate(texts.join(', '), DATA_LENGTH)}">`;
}

function blockHtml(block: ViewBlock, pages: DrawnPages): Markup {
  const drawn = block.type === 'page' && pages.find(({ id }) => id === block.id);
  const html = drawn && drawnPageHtml(drawn);
  if (html) return html;
  switch (block.type) {
    case 'heading':
      return markup`<p class="heading">${block.text}</p>`;
    case 'text':
      return markup`<p>${block.text}</p>`;
    case 'fields':
      return markup`<dl>${Object.entries(block.fields).map(([name, value]) => markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
    case 'list':
      return markup`<ul>${block.items.map(
        ({ title, subtitle, selected }) =>
          markup`<li aria-current="${String(selected === true)}"><b>${title}</b> <span class="soft">${subtitle}</span></li>`,
      )}</ul>`;
    case 'button':
      return markup`<span class="button">${block.label}</span>`;
    case 'input':
      return markup`<div><p class="soft">${block.label}</p><p class="input">${block.value}</p></div>`;
    case 'page':
      return markup`<div class="page"><p class="soft">The page <code>${block.src}</code>, ${block.data === undefined ? 'with no data' : 'as its data'}</p>${block.data !== undefined && markup`<pre>${compactJson(block.data)}</pre>`}</div>`;
  }
}

function contentHtml(
  { view, intent, placeholderColor }: Surface,
  { state }: InstanceDescription,
  pages: DrawnPages,
): Markup {
  if (view)
    return markup`<div class="view" tabindex="0">${view.map((block) => blockHtml(block, pages))}</div>`;
  if (state !== 'starting')
    return markup`<div class="view" tabindex="0"><p class="soft">No view. Its latest intent:</p><pre>${compactJson(intent)}</pre></div>`;
  const color = HEX_COLOR.test(placeholderColor ?? '') && markup` style="background:${placeholderColor}"`;
  return markup`<div class="placeholder" role="img" aria-label="Starting"${color}></div>`;
}

function surfaceHtml(
  surface: Surface,
  instance: InstanceDescription,
  style: string,
  pages: DrawnPages,
): Markup {
  const { lane, path, onTop, pattern } = surface;
  const { moduleName, runner, state } = instance;
  return markup`<div class="surface${onTop && ' on-top'}${pattern === 'ticker' && ' ticker'}" role="group" aria-label="Surface ${lane}" style="${style}">
<p class="bar"><b>${path.at(-1)}</b> ${moduleName !== path.at(-1) && markup`<span class="soft">${moduleName}</span> `}${runner && markup`<span class="tag">${runner}</span> `}${state !== 'running' && markup`<span class="tag${state === 'failed' && ' failed'}">${state}</span>`}</p>
${contentHtml(surface, instance, pages)}</div>`;
}

/** The tracks of a grid, along one axis, on whose lines every frame begins and ends. */
function tracksOf(
  frames: Frame[],
  start: 'x' | 'y',
  size: 'width' | 'height',
): { sizes: number[]; lines(frame: Frame): string } {
  const edgesOf = (frame: Frame): number[] =>
    [frame[start], frame[start] + frame[size]].map((fraction) => Math.round(fraction * 1000));
  const edges = [...new Set([0, 1000, ...frames.flatMap(edgesOf)])].sort((a, b) => a - b);
  return {
    sizes: edges.slice(1).map((edge, index) => (edge - (edges[index] ?? 0)) / 1000),
    lines: (frame) =>
      edgesOf(frame)
        .map((edge) => edges.indexOf(edge) + 1)
        .join('/'),
  };
}

export function stageHtml({ story, surfaces, pages }: StagePicture, caption: string): Markup {
  const frames = surfaces.flatMap(({ frame }) => frame ?? []);
  const columns = tracksOf(frames, 'x', 'width');
  const rows = tracksOf(frames, 'y', 'height');
  const colorOf = moduleColors(story);
  const cards = withoutTokensIn(surfaces).map((surface) => {
    const { frame } = surface;
    const instance = story.instances.find(({ lane }) => lane === surface.lane);
    if (!frame || !instance) return false;
    const style = `grid-column:${columns.lines(frame)};grid-row:${rows.lines(frame)};--color:${colorOf(instance.url)}`;
    return surfaceHtml(
      surface,
      instance,
      style,
      withoutTokensIn(pages.filter(({ lane }) => lane === surface.lane)),
    );
  });
  const grid = [
    rows.sizes.map((size) => `minmax(${Math.round(size * HEIGHT)}px,auto)`),
    columns.sizes.map((size) => `minmax(0,${size}fr)`),
  ].map((tracks) => tracks.join(' '));
  const behind = surfaces.flatMap(({ frame, lane }) =>
    frame ? [] : markup` <span class="button">${lane}</span>`,
  );
  return markup`<figure><figcaption>${caption}</figcaption><div class="stage">
${surfaces.length === 0 ? markup`<p class="soft behind">No module is in the story.</p>` : markup`<div class="boards" style="grid-template:${grid.join('/')}">${cards}</div>`}
${behind.length > 0 && markup`<p class="behind"><span class="soft">Behind</span>${behind}</p>`}</div></figure>`;
}
